import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join, resolve } from 'node:path';
import { freePort } from '../../scripts/free-port.ts';
import { Caller } from './caller.ts';
import { startProcess, stopProcess } from './processes.ts';
import { atEnd, scratchFolder } from './scratch.ts';
import { openSqliteFile, runOnSqliteFile } from './sqlite-file.ts';

export const COMMAND = resolve('dist/cli/main.js');

/** Which Node runs which copy of the command. */
type Program = readonly [node: string, command: string];
const THIS_BUILD: Program = [process.execPath, COMMAND];

export function runTessera(args: string[], cwd: string, env = {}, [node, command] = THIS_BUILD) {
  return spawnSync(node, [command, ...args], { cwd, env, encoding: 'utf8', timeout: 30_000 });
}

/** Does not block this process, so that the test can keep calling. */
export function runTesseraMeanwhile(args: string[], env = {}) {
  return new Promise((resolve) => {
    execFile(process.execPath, [COMMAND, ...args], { cwd: scratchFolder(), env }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** The built `tessera serve`, with default settings, in a folder of its own. */
export async function startBuiltServer(
  env = {},
  folder = scratchFolder(),
  args: string[] = [],
  [node, command] = THIS_BUILD,
) {
  const port = await freePort();
  const url = `http://localhost:${port}`;
  const start = () =>
    startProcess(node, [command, 'serve', ...args], 'Tessera is running', {
      cwd: folder,
      env: { PORT: port, ...env },
    });
  let running = await start();
  atEnd(() => stopProcess(running.child, 'SIGKILL'));
  const file = join(folder, args.includes('--demo') ? 'data/demo.db' : 'data/tessera.db');

  return {
    url,
    port,
    folder,
    signUp: (username: string) => new Caller(url, { origin: url }).signUp(username),
    /** Another command of the same program, in the server's folder. */
    runTessera: (args: string[], env = {}) => runTessera(args, folder, env, [node, command]),
    /** One value from its SQLite file. */
    readDatabase: (query: string) => runOnSqliteFile(file, query)[0],
    writeDatabase(statements: string) {
      const connection = openSqliteFile(file);
      try {
        connection.exec(statements);
      } finally {
        connection.close();
      }
    },
    output: () => running.output(),
    /** Gives the exit code, once all output has been read. */
    async stop() {
      running.child.kill();
      return (await once(running.child, 'close'))[0];
    },
    kill: () => stopProcess(running.child, 'SIGKILL'),
    async restart(signal?: NodeJS.Signals) {
      await stopProcess(running.child, signal);
      running = await start();
    },
  };
}
