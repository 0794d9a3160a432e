import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { ownServerUrl, SERVER_KINDS } from './test/support/databases/kinds.ts';
import { findChromium, findPeer, isAvailable } from './test/support/programs.ts';

const shared = { testTimeout: 60_000, hookTimeout: 60_000, setupFiles: 'test/support/file-hooks.ts' };
// Loading the server takes longer than most of these files' tests, so they do it once for each worker.
const sharingModules = { isolate: false };
const project = (name: string, folder: string, more = {}) => ({
  test: { name, include: [`test/${folder}/**/*.test.ts`], ...shared, ...more },
});
const apt = (name: string) => `Debian: apt-get install ${name}`;
// The one behaviour suite, once for each database.
const onServers = Object.entries(SERVER_KINDS)
  .filter(([kind, { title, debian, find }]) => ownServerUrl(kind) || isAvailable(find(), title, apt(debian)))
  .map(([kind]) =>
    project(kind, 'api', { ...sharingModules, globalSetup: 'test/support/databases/global-setup.ts' }),
  );

export default defineConfig({
  test: {
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      project('unit', '{unit,webauthn}'),
      project('http', 'http', sharingModules),
      project('cli', 'cli', sharingModules),
      project('sqlite', 'api', sharingModules),
      ...onServers,
      project('faults', 'faults'),
      // Alone and last, since they hold the server to its time limits.
      project('outages', 'outages', { maxWorkers: 1, sequence: { groupOrder: 1 } }),
      ...(isAvailable(findChromium(), 'Chromium', apt('chromium'))
        ? [project('browser', 'browser', sharingModules)]
        : []),
      ...(isAvailable(findPeer('simplewebauthn', '@simplewebauthn/server'), 'SimpleWebAuthn', 'npm run peers')
        ? [project('peer', 'peer')]
        : []),
      ...(isAvailable(findPeer('runtimes', '.bin/workerd'), 'Deno, Bun and workerd', 'npm run peers')
        ? [project('runtimes', 'runtimes')]
        : []),
      ...(process.env.WEBAUTHN_VECTORS ? [project('vectors', 'vectors')] : []),
    ],
  },
});
