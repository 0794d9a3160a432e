import { setFlagsFromString } from 'node:v8';
import type { FastifyInstance } from 'fastify';
import { webOriginsOf } from '../accounts/settings.ts';
import { buildApp } from '../server/app.ts';
import { WebAuthnError } from '../webauthn/errors.ts';
import { CommandError, UsageError } from './command-error.ts';
import { type Config, readConfig } from './config.ts';
import type { Environment } from './variables.ts';

export async function serve(env: Environment, args: string[]): Promise<void> {
  const unknown = args.find((argument) => argument !== '--demo');
  if (unknown !== undefined)
    throw new UsageError(`"serve" takes no arguments but --demo, and got ${JSON.stringify(unknown)}.`);
  // On a machine with much memory, V8 would let garbage grow to three times what is in use.
  setFlagsFromString('--heap-growing-percent=50');
  const demo = args.length > 0 ? await import('./demo.ts') : undefined;
  const config = readConfig(demo?.demoEnvironment(env) ?? env);
  const app = await (demo?.openDemo ?? buildApp)(config.app).catch((error) => {
    // Every other setting has been checked by now.
    if (!(error instanceof WebAuthnError) || config.app.metadata?.blob === undefined) throw error;
    throw new CommandError(`METADATA_FILE cannot work. ${error.message}`);
  });
  try {
    await listen(app, config);
  } catch (error) {
    await app.close();
    throw explainListenFailure(error, config);
  }
  // One stop can arrive as several signals, from the terminal and from npm, and none may cut the closing short.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void app.close());
  const [address = `port ${config.port}`] = webOriginsOf(config.app.origins);
  if (demo) console.log(demo.DEMO_NOTICE);
  console.log(`Tessera is running at ${address}`);
}

const codeOf = (error: unknown): unknown =>
  error instanceof Error && 'code' in error ? error.code : undefined;

async function listen(app: FastifyInstance, { port, host }: Config): Promise<void> {
  try {
    await app.listen({ port, host: host ?? '::' });
  } catch (error) {
    const lacksIpv6 = codeOf(error) === 'EAFNOSUPPORT' || codeOf(error) === 'EADDRNOTAVAIL';
    if (host !== undefined || !lacksIpv6) throw error;
    await app.listen({ port, host: '0.0.0.0' });
  }
}

function explainListenFailure(error: unknown, { port, host }: Config): unknown {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return new CommandError(`Port ${port} is in use. Stop what is using it, or set PORT to another.`);
    case 'EACCES':
      return new CommandError(`This user may not listen on port ${port}. Set PORT to 1024 or more.`);
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
      return new CommandError(`HOST must be an address of this machine, not ${JSON.stringify(host)}.`);
    default:
      return error;
  }
}
