import { once } from 'node:events';
import { freePort } from '../../scripts/free-port.ts';
import { COMMAND } from './built-server.ts';
import { startProcess } from './processes.ts';
import { findScript } from './programs.ts';

/** All that `serve` shows on a pseudo-terminal, from its start to its end. */
export async function serveOnTerminal(cwd: string, env = {}, flags = '') {
  const { child, output } = await startProcess(
    String(findScript()),
    ['--quiet', '--command', `echo $$; exec "$NODE" "$COMMAND" serve ${flags}`, '/dev/null'],
    'Tessera is running',
    { cwd, env: { NODE: process.execPath, COMMAND, PORT: String(await freePort()), ...env } },
  );
  const closed = once(child, 'close');
  // The server is stopped, and not the terminal, which would drop what it has yet to pass on.
  process.kill(Number(/^[1-9]\d*/.exec(output())?.[0]));
  await closed;
  return output();
}
