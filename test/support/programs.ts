import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findProgram(name: string, firstFolders: string[] = []) {
  const folders = [...firstFolders, ...(process.env.PATH ?? '').split(delimiter)];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

export function findChromium() {
  // The shell has the same engine without the browser's own windows, and takes a quarter less time.
  const names = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
  return process.env.CHROMIUM_PATH || names.map((name) => findProgram(name)).find(Boolean);
}

export function findPostgres(name = 'postgres') {
  const debian = '/usr/lib/postgresql';
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => Number(b) - Number(a)) : [];
  return findProgram(
    name,
    versions.map((version) => join(debian, version, 'bin')),
  );
}

export function findMariadb(name = 'mariadbd') {
  return findProgram(name, ['/usr/sbin']);
}

const condaFolderOf = (peer: string) => fileURLToPath(new URL(`../../peers/${peer}/bin`, import.meta.url));

export function findMongodb() {
  return findProgram('mongod', [condaFolderOf('mongodb')]);
}

export function findFirefox() {
  return findProgram('firefox-esr') ?? findProgram('firefox');
}

export function findGeckodriver() {
  return findProgram('geckodriver', [condaFolderOf('geckodriver')]);
}

export function findMysql() {
  const path = process.env.MYSQLD_PATH || findProgram('mysqld', [condaFolderOf('mysql'), '/usr/sbin']);
  // MariaDB installs a link of this name to its own server.
  return path && basename(realpathSync(path)) !== 'mariadbd' ? path : undefined;
}

export function findPgbouncer() {
  return findProgram('pgbouncer', ['/usr/sbin']);
}

/** The one of util-linux. That of BSD and macOS takes other arguments. */
export function findScript() {
  return process.platform === 'linux' ? findProgram('script') : undefined;
}

export function findCaddy() {
  return findProgram('caddy', [fileURLToPath(new URL('../../peers/caddy/usr/bin', import.meta.url))]);
}

export function findTini() {
  return findProgram('tini');
}

/** A file of a package under peers/, which `npm run peers` installs. */
export function findPeer(folder: string, file: string) {
  const path = fileURLToPath(new URL(`../../peers/${folder}/node_modules/${file}`, import.meta.url));
  return existsSync(path) ? path : undefined;
}

/** Without the program its tests are skipped, with one line that says what to install. In CI that is a failure. */
export function isAvailable(path: string | undefined, title: string, howToInstall: string) {
  if (path) return true;
  const advice = `not installed (${howToInstall})`;
  if (process.env.CI === 'true') throw new Error(`${title}: ${advice}, and CI may skip no test.`);
  console.warn(`Skipping the ${title} tests: ${advice}.`);
  return false;
}
