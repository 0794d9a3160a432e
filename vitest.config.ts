import { defineConfig } from 'vitest/config';
import { findChromium, findMariadb, findPostgres, isAvailable } from './test/support/programs.ts';

const timeouts = { testTimeout: 60_000, hookTimeout: 60_000 };
const project = (name: string, folder: string, more = {}) => ({
  test: { name, include: [`test/${folder}/**/*.test.ts`], ...timeouts, ...more },
});
// The one behaviour suite, once for each database.
const onServer = (name: string) => project(name, 'api', { globalSetup: `test/support/${name}-server.ts` });

export default defineConfig({
  test: {
    projects: [
      project('unit', '{unit,webauthn}'),
      project('http', 'http'),
      project('cli', 'cli'),
      project('sqlite', 'api'),
      ...(isAvailable(findPostgres(), 'PostgreSQL', 'postgresql') ? [onServer('postgres')] : []),
      ...(isAvailable(findMariadb(), 'MariaDB', 'mariadb-server') ? [onServer('mariadb')] : []),
      ...(isAvailable(findChromium(), 'Chromium', 'chromium') ? [project('browser', 'browser')] : []),
      ...(process.env.WEBAUTHN_VECTORS ? [project('vectors', 'vectors')] : []),
    ],
  },
});
