// `npm run dev`: Vite serves the pages with hot reload, and passes the API on to a server that restarts on change.
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';
import { readConfig } from '../src/cli/settings/config.ts';
import { readEnvironment } from '../src/cli/settings/env-file.ts';
import { freePort } from './free-port.ts';

const EVERYTHING_BUT_PAGES_AND_SOURCES =
  '^/(?!(login|signup|recovery|docs|app)?(\\?|$)|app/|src/|locales/|node_modules/|@)';

const { port, app } = readConfig(readEnvironment());
const apiPort = await freePort();
const vite = await createServer({
  root: 'web',
  clearScreen: false,
  server: {
    port,
    strictPort: true,
    // By default it serves the whole checkout, with the database.
    fs: { allow: ['.', '../src', '../node_modules'] },
    proxy: { [EVERYTHING_BUT_PAGES_AND_SOURCES]: `http://127.0.0.1:${apiPort}` },
  },
});
await vite.listen();

const tsx = fileURLToPath(import.meta.resolve('tsx/cli'));
const api = spawn(process.execPath, [tsx, 'watch', '--clear-screen=false', 'src/cli/main.ts', 'serve'], {
  env: { ...process.env, HOST: '127.0.0.1', PORT: String(apiPort), ORIGIN: app.origins.join(',') },
  stdio: 'inherit',
});
api.on('exit', () => void vite.close());
for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => api.kill(signal));
