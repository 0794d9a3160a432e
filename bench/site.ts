// Built servers on a throwaway database, with people who have signed up.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../scripts/free-port.ts';
import { TesseraClient } from '../src/client/index.ts';
import { SoftwareAuthenticator } from '../src/testing/index.ts';
import { createDatabase } from '../test/support/databases/administer.ts';
import { INSTALLED_KINDS, SERVER_KINDS, type ServerKind } from '../test/support/databases/kinds.ts';
import { type Running, startProcess, stopProcess } from '../test/support/processes.ts';
import type { Payer } from './payment-load.ts';

export type Kind = 'sqlite' | ServerKind;

const ORIGIN = 'http://localhost:3000';
const SIGN_UPS_AT_ONCE = 16;

const CACHE_OF_1_GB: Record<ServerKind, string[]> = {
  postgres: ['--shared-buffers=1GB'],
  mariadb: ['--innodb-buffer-pool-size=1G'],
};

export async function onEachDatabase(measure: (kind: Kind, url: string) => Promise<void>): Promise<void> {
  for (const kind of ['sqlite', ...INSTALLED_KINDS] as const) {
    const folder = mkdtempSync(join(tmpdir(), 'tessera-bench-'));
    const server =
      kind === 'sqlite' ? undefined : await SERVER_KINDS[kind].start({ settings: CACHE_OF_1_GB[kind] });
    try {
      await measure(kind, server ? (await createDatabase(server.url)).url : `sqlite:${folder}/tessera.db`);
    } finally {
      await server?.remove();
      rmSync(folder, { recursive: true });
    }
  }
}

export async function withServers(
  url: string,
  count: number,
  use: (ports: number[]) => Promise<void>,
): Promise<void> {
  const servers: Running[] = [];
  const ports: number[] = [];
  try {
    while (ports.length < count) {
      const port = await freePort();
      const env = {
        PORT: String(port),
        DATABASE_URL: url,
        ORIGIN: `${ORIGIN},http://localhost:${port}`,
        HOST: '127.0.0.1',
        RATE_LIMIT: 'off',
        LOG_LEVEL: 'silent',
      };
      servers.push(
        await startProcess(process.execPath, ['dist/cli/main.js', 'serve'], 'is running', { env }),
      );
      ports.push(port);
    }
    await use(ports);
  } finally {
    for (const { child } of servers) await stopProcess(child);
  }
}

/** At least so many. */
export async function signUpMany(port: number, count: number): Promise<Payer[]> {
  const people: Payer[] = [];
  while (people.length < count) {
    const group = Array.from({ length: SIGN_UPS_AT_ONCE }, (_, n) => signUp(port, people.length + n));
    people.push(...(await Promise.all(group)));
  }
  return people;
}

async function signUp(port: number, number: number): Promise<Payer> {
  let cookie = '';
  const client = new TesseraClient({
    baseUrl: `http://127.0.0.1:${port}`,
    fetch(url, request) {
      cookie = new Headers(request?.headers).get('cookie') ?? '';
      return fetch(url, request);
    },
  });
  const options = await client.beginSignUp({ username: `person.${number}`, name: `Person Number ${number}` });
  await client.finishCeremony(new SoftwareAuthenticator({ origin: ORIGIN }).register(options));
  return { id: (await client.getMe()).id, cookie };
}
