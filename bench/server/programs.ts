// The built commands, each in a process of its own.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from '../../scripts/free-port.ts';
import { startProcess } from '../../test/support/processes.ts';
import { type Build, THIS_BUILD } from './builds.ts';

export const ORIGIN = 'http://localhost:3000';

const REPORTING_MEMORY = ['--import', './bench/server/report-memory.js'];
const TESSERA = 'dist/cli/main.js';

/** A build, and the database that it runs on. */
export interface Installation {
  build: Build;
  url: string;
}

export interface ServerOptions {
  /** Such as `--cpu-prof`. */
  nodeOptions?: string[];
  settings?: NodeJS.ProcessEnv;
}

export interface Server {
  port: number;
  /** From starting the process until it listens. */
  readyMs: number;
}

function peakMegabytesIn(output: string): number {
  return (Number(/Peak memory: (\d+)/.exec(output)?.[1]) * 1024) / 1e6;
}

/** Gives what `use` gave, with the peak memory of the process. */
export async function withProcess<T>(
  args: string[],
  envFor: (port: number) => NodeJS.ProcessEnv,
  use: (server: Server) => Promise<T>,
): Promise<{ result: T; peakMegabytes: number }> {
  const port = await freePort();
  const env = { PORT: String(port), ...envFor(port) };
  const start = performance.now();
  const { child, output } = await startProcess(process.execPath, args, 'is running', { env });
  const closed = once(child, 'close');
  const result = await use({ port, readyMs: performance.now() - start }).finally(() => {
    child.kill();
    return closed;
  });
  return { result, peakMegabytes: peakMegabytesIn(output()) };
}

export function withServer<T>(
  { build, url }: Installation,
  use: (server: Server) => Promise<T>,
  { nodeOptions = [], settings }: ServerOptions = {},
) {
  const envFor = (port: number): NodeJS.ProcessEnv => ({
    DATABASE_URL: url,
    ORIGIN: `${ORIGIN},http://localhost:${port}`,
    HOST: '127.0.0.1',
    RATE_LIMIT: 'off',
    LOG_LEVEL: 'silent',
    ...settings,
  });
  return withProcess(
    [...nodeOptions, ...REPORTING_MEMORY, join(build.folder, TESSERA), 'serve'],
    envFor,
    use,
  );
}

/** Node's options for writing CPU profiles to the folder. Those of another build go into a subfolder. */
export function profilingOptions(build: Build, folder: string | undefined): string[] {
  if (folder === undefined) return [];
  return ['--cpu-prof', `--cpu-prof-dir=${build === THIS_BUILD ? folder : join(folder, build.name)}`];
}

export async function withEmptyRoute<T>(use: (server: Server) => Promise<T>): Promise<T> {
  return (await withProcess(['bench/server/empty-route.js'], () => ({}), use)).result;
}

/** Rejects unless the books are right. */
export async function runAudit({
  build,
  url,
}: Installation): Promise<{ seconds: number; peakMegabytes: number }> {
  const start = performance.now();
  const { stderr } = await promisify(execFile)(
    process.execPath,
    [...REPORTING_MEMORY, join(build.folder, TESSERA), 'audit'],
    {
      env: { DATABASE_URL: url },
    },
  ).catch(({ stdout, stderr }) => Promise.reject(new Error(`The audit failed:\n${stdout}${stderr}`)));
  return { seconds: (performance.now() - start) / 1000, peakMegabytes: peakMegabytesIn(stderr) };
}
