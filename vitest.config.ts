import { defineConfig } from 'vitest/config';
import { findChromium, findMariadb, findPeer, findPostgres, isAvailable } from './test/support/programs.ts';

const timeouts = { testTimeout: 60_000, hookTimeout: 60_000 };
const project = (name: string, folder: string, more = {}) => ({
  test: { name, include: [`test/${folder}/**/*.test.ts`], ...timeouts, ...more },
});
// The one behaviour suite, once for each database.
const onServer = (name: string) => project(name, 'api', { globalSetup: `test/support/${name}-server.ts` });
const apt = (name: string) => `Debian: apt-get install ${name}`;

export default defineConfig({
  test: {
    projects: [
      project('unit', '{unit,webauthn}'),
      project('http', 'http'),
      project('cli', 'cli'),
      project('sqlite', 'api'),
      ...(isAvailable(findPostgres(), 'PostgreSQL', apt('postgresql')) ? [onServer('postgres')] : []),
      ...(isAvailable(findMariadb(), 'MariaDB', apt('mariadb-server')) ? [onServer('mariadb')] : []),
      ...(isAvailable(findChromium(), 'Chromium', apt('chromium')) ? [project('browser', 'browser')] : []),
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
