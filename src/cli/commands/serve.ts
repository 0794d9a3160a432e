import { once } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import type { FastifyInstance } from 'fastify';
import { webOriginsOf } from '../../accounts/settings.ts';
import { type AssembledSite, assembleSite } from '../../server/app.ts';
import { redirectToHttps } from '../../server/http/https-redirect.ts';
import { abandonLog } from '../../server/monitoring/log-stream.ts';
import type { AppSettings } from '../../server/options.ts';
import { WebAuthnError } from '../../webauthn/index.ts';
import { CommandError, UsageError } from '../command-error.ts';
import { listenAt } from '../listening.ts';
import type { Output } from '../output.ts';
import { drawQrCode, suitsQrCode } from '../qr-code.ts';
import { guardRpId } from '../rp-id-guard.ts';
import {
  type Config,
  readConfig,
  STRONG_SECRET_LENGTH,
  STRONG_SETUP_CODE_LENGTH,
} from '../settings/config.ts';
import type { Environment } from '../settings/variables.ts';

const SETUP_PAGE = '/app/admin/setup';
const LOG_FLUSH_TIMEOUT_MS = 3000;

/** The demo gives no store, so its RP ID is not guarded: nobody minds losing its passkeys. */
type Site = Pick<AssembledSite, 'app'> & Partial<AssembledSite>;

export async function serve(env: Environment, args: string[], output: Output): Promise<void> {
  const unknown = args.find((argument) => argument !== '--demo');
  if (unknown !== undefined)
    throw new UsageError(`"serve" takes no arguments but --demo, and got ${JSON.stringify(unknown)}.`);
  // On a machine with much memory, V8 would let garbage grow to three times what is in use.
  setFlagsFromString('--heap-growing-percent=50');
  // Rows often outlive a collection while their request waits for its next statement. V8 would then put all further
  // rows straight into the old heap, which costs far more to clear.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const demo = args.length > 0 ? await import('../demo.ts') : undefined;
  const config = readConfig(demo?.demoEnvironment(env) ?? env);
  const configuredFormat = config.app.logFormat ?? (process.stdout.isTTY ? 'pretty' : 'json');
  const logFormat = output.isJson ? 'json' : configuredFormat;
  const open: (settings: AppSettings) => Promise<Site> = demo?.openDemo ?? assembleSite;
  const site = await open({ ...config.app, logFormat }).catch((error) => {
    // The metadata BLOB is the one setting that is verified this late.
    if (!(error instanceof WebAuthnError)) throw error;
    throw new CommandError(error.message.replace('metadata.blob', 'METADATA_FILE'));
  });
  let setupCode: string | undefined;
  try {
    setupCode = await site.findSetupCode?.();
    await start(site, config);
  } catch (error) {
    await site.app.close();
    throw error;
  }
  // The terminal and npm may each send a signal. The handlers stay, so that a second one does not kill the process.
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void stop(site.app));
  const [origin] = webOriginsOf(config.app.origins);
  // Output that goes to a file or a pipe is a log, which must never hold the code.
  const showsLink = origin !== undefined && process.stdout.isTTY && !output.isJson;
  if (setupCode !== undefined) logSetupAdvice(site.app, config, showsLink);
  const msg = `Tessera is running at ${origin ?? `port ${config.port}`}`;
  output.result({ msg }, ...(demo ? [demo.DEMO_NOTICE] : []), msg);
  if (showsLink && suitsQrCode(origin)) console.log(drawQrCode(origin));
  if (setupCode !== undefined && showsLink)
    console.log(
      `To set it up as its organiser, open ${origin}${SETUP_PAGE}#code=${encodeURIComponent(setupCode)}`,
    );
}

function logSetupAdvice({ log }: FastifyInstance, { app: { setupCode } }: Config, showsLink: boolean): void {
  if (setupCode !== undefined && setupCode.length < STRONG_SETUP_CODE_LENGTH)
    log.warn(`SETUP_CODE is short, and whoever guesses it runs this site. Enter it at ${SETUP_PAGE} soon.`);
  else if (setupCode !== undefined)
    log.info(`This site has no organiser. Enter SETUP_CODE at ${SETUP_PAGE}.`);
  else if (!showsLink)
    log.info(
      'This site has no organiser. Start it on a terminal, set SETUP_CODE, or run "tessera users role".',
    );
}

async function stop(app: FastifyInstance): Promise<void> {
  await app.close();
  // This timer fires only if something keeps the process alive, such as log lines that nobody reads.
  setTimeout(() => {
    abandonLog();
    process.exit();
  }, LOG_FLUSH_TIMEOUT_MS).unref();
}

async function start({ app, store }: Site, config: Config): Promise<void> {
  const { rpId, origins, sessionSecret } = config.app;
  const recordRpId = store && (await guardRpId(store, rpId, config.confirmedRpId));
  if (config.redirectsToHttps) redirectToHttps(app, webOriginsOf(origins));
  if (config.metrics) {
    const server = (await import('../../server/monitoring/metrics.ts')).createMetricsServer(app);
    await listenAt(config.metrics, 'METRICS_', (address) => once(server.listen(address), 'listening'));
  }
  await listenAt(config, '', (address) => app.listen(address));
  await recordRpId?.(app.log);
  // A short secret is not refused, since a site that has one could then start only by signing everyone out.
  if (sessionSecret !== undefined && sessionSecret.length < STRONG_SECRET_LENGTH)
    app.log.warn(
      `SESSION_SECRET is short. Set it to ${STRONG_SECRET_LENGTH} random characters or more, or unset it.`,
    );
}
