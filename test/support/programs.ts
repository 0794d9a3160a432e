import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';

function findProgram(name: string, firstFolders: string[] = []) {
  const folders = [...firstFolders, ...(process.env.PATH ?? '').split(delimiter)];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

export function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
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

/** Without the program its tests are skipped, with one line that says what to install. In CI that is a failure. */
export function isAvailable(path: string | undefined, title: string, debianPackage: string) {
  if (path) return true;
  const advice = `${title} is not installed (Debian: apt-get install ${debianPackage})`;
  if (process.env.CI === 'true') throw new Error(`${advice}, and CI may skip no test.`);
  console.warn(`Skipping the ${title} tests: ${advice}.`);
  return false;
}
