// SQLite says only "unable to open database file" or "attempt to write a readonly database", whichever of its three
// files or their folder is the cause. No file is opened here, because closing it would drop SQLite's locks.
import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';

const PERMISSIONS = { read: constants.R_OK, write: constants.W_OK, enter: constants.X_OK };

type Permission = keyof typeof PERMISSIONS;

/** Says what keeps this process from reading and writing the database, or from creating it. */
export function findMissingPermissions(path: string): string | undefined {
  const denials = needsOf(path).flatMap(([needed, permissions]) => describeDenial(needed, permissions) ?? []);
  if (denials.length === 0) return undefined;
  const user = process.getuid ? `the user with uid ${process.getuid()}` : 'this user';
  return `${user} has no permission to ${denials.join(', nor to ')}. Run Tessera as the owner, or use chown or chmod`;
}

/** Whether a folder on the way is closed to this process, so that the file may exist unseen. */
export function isOutOfSight(path: string): boolean {
  return !existsSync(path) && refusalOf(nearestFolderOf(path), 'enter') === 'EACCES';
}

function needsOf(path: string): [path: string, permissions: Permission[]][] {
  if (!existsSync(path)) return [[nearestFolderOf(path), ['enter', 'write']]];
  // The log and its index are beside the file that a link leads to.
  const file = realpathSync(path);
  return [file, `${file}-wal`, `${file}-shm`]
    .map((each) => (existsSync(each) ? each : dirname(file)))
    .filter((each, place, all) => all.indexOf(each) === place)
    .map((each) => [each, each === dirname(file) ? ['write'] : ['read', 'write']]);
}

function nearestFolderOf(path: string): string {
  const folder = dirname(resolve(path));
  return existsSync(folder) || folder === path ? folder : nearestFolderOf(folder);
}

function describeDenial(path: string, needed: Permission[]): string | undefined {
  const denied = needed.filter((permission) => refusalOf(path, permission));
  if (denied.length === 0) return undefined;
  const stats = statSync(path);
  const cause =
    refusalOf(path, 'write') === 'EROFS'
      ? 'its file system is read-only'
      : `owner uid ${stats.uid}, mode ${(stats.mode & 0o777).toString(8).padStart(3, '0')}`;
  return `${denied.join(' or ')} the ${stats.isDirectory() ? 'folder' : 'file'} ${path} (${cause})`;
}

function refusalOf(path: string, permission: Permission): string | undefined {
  try {
    accessSync(path, PERMISSIONS[permission]);
    return undefined;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // Another process deletes the log when it closes the database.
    return code === 'EACCES' || code === 'EPERM' || code === 'EROFS' ? code : undefined;
  }
}
