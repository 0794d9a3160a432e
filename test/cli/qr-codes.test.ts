import { spawnSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import jsQR from 'jsqr';
import { describe, expect, test } from 'vitest';
import { COMMAND, startBuiltServer } from '../support/built-server.ts';
import { findScript, isAvailable } from '../support/programs.ts';
import { serveOnTerminal } from '../support/terminal.ts';

const SCALE = 4;
const env = { ORIGIN: 'https://pay.example.com', HOST: '127.0.0.1' };
const server = await startBuiltServer(env);

/** Reads the QR codes in a terminal's output as a camera would. Each character is two squares, and its ink is white. */
function scanAll(output: string) {
  const drawings = stripVTControlCharacters(output).match(/(?:^[█▀▄][█▀▄ ]+\r?\n)+/gm) ?? [];
  return drawings.map((drawing) => {
    const lines = drawing.trimEnd().split(/\r?\n/);
    const [width, height] = [lines[0].length * SCALE, lines.length * 2 * SCALE];
    const pixels = Uint8ClampedArray.from({ length: width * height * 4 }, (_, place) => {
      const [x, y] = [(place >> 2) % width, (place >> 2) / width].map((at) => Math.floor(at / SCALE));
      return (y % 2 === 0 ? '█▀' : '█▄').includes(lines[y >> 1][x]) ? 255 : 0;
    });
    return jsQR(pixels, width, height, { inversionAttempts: 'dontInvert' })?.data;
  });
}

const linksIn = (output: string) => output.match(/https?:\S+#invite=\S+/g);

test('a pipe gets a code only with --qr, and never on standard output', () => {
  const plain = server.runTessera(['invite'], env);
  expect(scanAll(server.output() + plain.stdout + plain.stderr)).toEqual([]);
  const { stdout, stderr } = server.runTessera(['invite', '--count', '2', '--qr'], env);
  expect(stdout.trim().split('\n')).toHaveLength(2);
  expect(scanAll(stderr)).toEqual(linksIn(stdout));
});

describe.skipIf(!isAvailable(findScript(), 'terminal', 'apt install bsdutils'))('on a terminal', () => {
  test("the site's address has a code, unless it is localhost or --json is given", async () => {
    expect(scanAll(await serveOnTerminal(server.folder, env))).toEqual([env.ORIGIN]);
    expect(scanAll(await serveOnTerminal(server.folder, env, '--json'))).toEqual([]);
    expect(scanAll(await serveOnTerminal(server.folder))).toEqual([]);
  });

  test('an invite has a code, unless it leads to localhost', () => {
    const invite = (settings: object) =>
      spawnSync(String(findScript()), ['--quiet', '--command', '"$NODE" "$COMMAND" invite', '/dev/null'], {
        cwd: server.folder,
        env: { NODE: process.execPath, COMMAND, ...settings },
        encoding: 'utf8',
      }).stdout;
    const [shared, local] = [invite(env), invite({})];
    expect(scanAll(shared)).toEqual(linksIn(shared));
    expect([scanAll(local), linksIn(local)]).toEqual([[], [expect.stringContaining('localhost')]]);
  });
});
