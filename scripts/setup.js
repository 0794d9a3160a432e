// Readies a checkout for `npm start`, `npm test` and the other scripts, doing only what is out of date.
// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BUILD_INPUTS = [
  'src',
  'web',
  'scripts/bundle-browser.js',
  'scripts/bundle-command.js',
  'scripts/messages',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.build.json',
];
const BUILD_STAMP = 'dist/.sources-sha256';
const BUILD_TOOLS = ['esbuild', 'typescript', 'vite'];

/**
 * All that is said here goes to standard error, since scripts read what `npm pack --silent` prints.
 * @param {string} command
 */
function run(command) {
  const env = { ...process.env, TESSERA_IS_SETTING_UP: 'yes' };
  const { status } = spawnSync(command, { shell: true, stdio: ['inherit', 2, 2], env });
  if (status === 0) return;
  console.error(`Setup stopped because "${command}" failed.`);
  process.exit(status ?? 1);
}

/**
 * @param {string} lockFile
 * @returns {Record<string, { version: string, optional?: boolean }>}
 */
function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {};
}

/** @param {string} folder */
function isInstalled(folder) {
  const installed = packagesIn(`${folder}/node_modules/.package-lock.json`);
  return Object.entries(packagesIn(`${folder}/package-lock.json`)).every(
    ([path, wanted]) => path === '' || wanted.optional || installed[path]?.version === wanted.version,
  );
}

function install() {
  if (isInstalled('.')) return;
  console.error('Installing packages.');
  // The last two undo what an outer `npm install --global` or `npm pack --dry-run` hands down.
  run('npm ci --include=dev --no-audit --no-fund --global=false --dry-run=false');
}

/** @param {string} folder */
function installApart(folder) {
  if (isInstalled(folder)) return;
  console.error(`Installing the packages of ${folder}.`);
  run(`npm ci --prefix ${folder} --no-audit --no-fund`);
}

/**
 * For a program that Debian does not have.
 * @param {string} folder
 * @param {string} program
 * @param {string} condaPackage
 */
function installFromCondaForge(folder, program, condaPackage) {
  if (existsSync(`${folder}/bin/${program}`)) return;
  console.error(`Installing ${condaPackage} in ${folder}, with micromamba.`);
  run(
    `micromamba create --yes --quiet --prefix ./${folder} --override-channels -c conda-forge ${condaPackage}`,
  );
}

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesUnder(path) {
  // Some editors mark an open file with a link to nothing.
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name)));
}

function hashSources() {
  const hash = createHash('sha256');
  for (const file of BUILD_INPUTS.flatMap(filesUnder).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function compile() {
  console.error('Building Tessera.');
  const sources = hashSources();
  rmSync('dist', { recursive: true, force: true });
  run('tsc -p tsconfig.build.json');
  run('node scripts/bundle-browser.js');
  run('node scripts/bundle-command.js');
  run('vite build web --logLevel warn');
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync(BUILD_STAMP, sources);
}

function isStale() {
  return !existsSync(BUILD_STAMP) || readFileSync(BUILD_STAMP, 'utf8') !== hashSources();
}

function build() {
  install();
  compile();
}

/** npm runs this after it installs a checkout's packages, and before it packs one, as for an install from git. */
function prepare() {
  const { TESSERA_IS_SETTING_UP, NODE_ENV, npm_command } = process.env;
  if (TESSERA_IS_SETTING_UP || !isStale()) return;
  // So does `npx tessera`, which must not replace the files of a server that is running.
  if (npm_command === 'exec' && existsSync(BUILD_STAMP)) return;
  if (BUILD_TOOLS.every((name) => existsSync(`node_modules/${name}`))) return compile();
  // npm sets NODE_ENV under --omit=dev. Such an install must not grow the packages that it left out.
  if (NODE_ENV !== 'production' || npm_command === 'pack' || npm_command === 'publish') return build();
  console.error(
    'Tessera is not built, since that needs its devDependencies. "npm start" installs them and builds.',
  );
}

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Tessera needs Node 20.19 or later, and this is ${process.version}.`);
  process.exit(1);
}

/** @type {Record<string, () => void>} */
const steps = {
  install,
  build,
  prepare,
  'build-if-stale': () => isStale() && build(),
  'install-peer': () => installApart('peers/simplewebauthn'),
  'install-better-auth': () => installApart('peers/better-auth'),
  'install-runtimes': () => installApart('peers/runtimes'),
  'install-frameworks': () => installApart('peers/frameworks'),
  'install-mysql': () => installFromCondaForge('peers/mysql', 'mysqld', 'mysql-server=9'),
  'install-mongodb': () => installFromCondaForge('peers/mongodb', 'mongod', 'mongodb=8.0'),
  'install-geckodriver': () => installFromCondaForge('peers/geckodriver', 'geckodriver', 'geckodriver'),
};
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
for (const name of process.argv.slice(2)) {
  const step = steps[name];
  if (!step) throw new Error(`Unknown setup step "${name}". Use ${Object.keys(steps).join(', ')}.`);
  step();
}
