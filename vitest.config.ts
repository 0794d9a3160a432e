import { availableParallelism } from 'node:os';
import { defaultExclude, defineConfig } from 'vitest/config';
import { parseCLI } from 'vitest/node';
import { ownServerUrl, SERVER_KINDS } from './test/support/databases/kinds.ts';
import { memoryFolderForPrograms } from './test/support/memory-folder.ts';
import {
  findChromium,
  findFirefox,
  findGeckodriver,
  findMongodb,
  findPeer,
  isAvailable,
} from './test/support/programs.ts';

interface Suite {
  name: string;
  /** Under test/. The default is the suite's name. */
  folder?: string;
  /**
   * The files that are left to the full tier, because they are slow or need more than Node.
   * A suite without this list is all in the full tier.
   */
  quickExcept?: string[];
  /** It kills database servers, so their files stay on a real disk. */
  needsDisk?: boolean;
  canRun?(): boolean;
  options?: object;
}

const SUITES: Suite[] = [
  { name: 'unit', folder: '{unit,webauthn}', quickExcept: ['database-url', 'mutation', 'sqlite-writes'] },
  { name: 'http', quickExcept: ['access', 'acting-as', 'polling', 'staff-access', 'write-budget'] },
  {
    name: 'cli',
    quickExcept: [
      'backup',
      'bench',
      'caddy',
      'command',
      'demo',
      'doctor',
      'file-permissions',
      'import',
      'operator',
      'passkey-settings',
      'qr-codes',
      'rp-id',
      'setup',
      'study',
      'users',
    ],
  },
  { name: 'compatibility', quickExcept: [] },
  { name: 'docs', quickExcept: [] },
  {
    name: 'sqlite',
    folder: 'api',
    quickExcept: [
      'class-sign-up',
      'economy-model',
      'existing-users',
      'import',
      'locks',
      'migrations',
      'model',
      'movements',
      'notifications',
      'odd-input',
      'released-backups',
      'stated-limits',
      'study-joining',
      'study-simulation',
    ],
  },
  // The same behaviour suite, once for each database server.
  ...Object.entries(SERVER_KINDS).map(([name, { title, howToInstall, find }]) => ({
    name,
    folder: 'api',
    canRun: () => ownServerUrl(name) !== undefined || isAvailable(find(), title, howToInstall),
    options: { globalSetup: 'test/support/databases/global-setup.ts' },
  })),
  {
    name: 'mongodb',
    needsDisk: true,
    canRun: () => isAvailable(findMongodb(), 'MongoDB', 'npm run peers:mongodb'),
    options: { globalSetup: 'test/support/databases/global-setup.ts' },
  },
  { name: 'package' },
  {
    name: 'frameworks',
    canRun: () =>
      isAvailable(findPeer('frameworks', 'express'), 'Express, Hono and Next.js', 'npm run peers') &&
      isAvailable(findChromium(), 'Chromium', 'Debian: apt-get install chromium') &&
      isAvailable(findMongodb(), 'MongoDB', 'npm run peers:mongodb'),
  },
  { name: 'faults', needsDisk: true },
  // Last, with no busy test beside them, since they hold the server to its time limits.
  { name: 'outages', needsDisk: true, options: { maxWorkers: 4, sequence: { groupOrder: 1 } } },
  {
    name: 'browser',
    canRun: () => isAvailable(findChromium(), 'Chromium', 'Debian: apt-get install chromium'),
  },
  {
    name: 'firefox',
    canRun: () =>
      isAvailable(findFirefox(), 'Firefox', 'Debian: apt-get install firefox-esr') &&
      isAvailable(findGeckodriver(), 'geckodriver', 'npm run peers:geckodriver'),
  },
  {
    name: 'peer',
    canRun: () =>
      isAvailable(findPeer('simplewebauthn', '@simplewebauthn/server'), 'SimpleWebAuthn', 'npm run peers'),
  },
  {
    name: 'runtimes',
    canRun: () =>
      isAvailable(findPeer('runtimes', '.bin/workerd'), 'Node 24, Deno, Bun and workerd', 'npm run peers'),
  },
  { name: 'vectors', canRun: () => Boolean(process.env.WEBAUTHN_VECTORS) },
];

const BUILD = /^(?!.*node_modules).*\/dist\/.*\.js$/;

const SHARED_OPTIONS = {
  testTimeout: 60_000,
  hookTimeout: 60_000,
  setupFiles: 'test/support/file-hooks.ts',
  // Loading the server takes longer than most files' tests, so each worker does it once.
  isolate: false,
  // With more room for young objects, a worker collects garbage less often.
  execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64'],
  // The build is plain JavaScript, which Node loads much sooner than Vite rewrites it.
  server: { deps: { external: [BUILD] } },
  // The projects then compile each source once between them. CI's install empties this cache.
  experimental: { fsModuleCache: process.env.CI === 'true' },
};

type Tier = 'quick' | 'full' | 'both';

/** Projects and files that the command line names are run whichever tier they are in. */
function chosenTier(mode: string): Tier {
  const { filter, options } = parseCLI(['vitest', ...process.argv.slice(2)], { allowUnknownOptions: true });
  if (filter.length > 0 || options.project) return 'both';
  return mode === 'full' ? 'full' : 'quick';
}

/** The full tier is exactly what the quick one leaves out, so no file can be missing from both. */
function filesOf({ name, folder = name, quickExcept }: Suite, tier: Tier) {
  const all = [`test/${folder}/**/*.test.ts`];
  const slow = quickExcept?.map((file) => `test/${folder}/${file}.test.ts`) ?? all;
  if (tier === 'quick') return { include: quickExcept ? all : [], exclude: [...defaultExclude, ...slow] };
  return { include: tier === 'full' ? slow : all };
}

export default defineConfig(({ mode }) => {
  const tier = chosenTier(mode);
  const memory = memoryFolderForPrograms();
  const projects = SUITES.flatMap((suite) => {
    const files = filesOf(suite, tier);
    if (files.include.length === 0 || suite.canRun?.() === false) return [];
    const env = memory && !suite.needsDisk ? { TMPDIR: memory } : {};
    return { test: { name: suite.name, env, ...files, ...SHARED_OPTIONS, ...suite.options } };
  });
  // Tests often wait for a timer or a disk, so two workers would leave two cores partly idle.
  return { test: { maxWorkers: Math.max(3, availableParallelism() - 1), projects } };
});
