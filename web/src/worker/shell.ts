// The shell is the app's one HTML page, which is the same for everyone, and the files that it needs to start.
import { language } from './scope.ts';

/** The build fills this in. Each path has a hash of its file’s content. */
declare const BUILD: {
  version: string;
  entry: string;
  files: string[];
  catalogues: Record<string, string[]>;
};

const { version, entry, files, catalogues } = BUILD;
const CACHE_PREFIX = 'tessera-shell-';
const CACHE = `${CACHE_PREFIX}${version}-${language}`;
const PAGE = '/app';
const FILES = [...files, ...(catalogues[language] ?? [])];

const isHtml = ({ headers }: Response): boolean => /^text\/html/.test(headers.get('content-type') ?? '');

export const isShellFile = (path: string): boolean => FILES.includes(path);

/** False for an error, a login proxy's page, and the page of another version, whose files this worker does not have. */
export async function isShellPage(response: Response): Promise<boolean> {
  return response.status === 200 && isHtml(response) && (await response.clone().text()).includes(entry);
}

/** Stores all or nothing. If it throws, the browser keeps the earlier worker and tries again on a later visit. */
export async function storeShell(): Promise<void> {
  const page = await fetch(PAGE, { redirect: 'error', cache: 'no-cache' });
  // Not translated: for the browser's console.
  if (!(await isShellPage(page))) throw new Error(`${PAGE} is not this version’s page.`);
  const fetched = await Promise.all(FILES.map(async (path) => [path, await fetchFile(path)] as const));
  const cache = await caches.open(CACHE);
  await Promise.all(fetched.map(([path, file]) => cache.put(path, file)));
  await cache.put(PAGE, page);
}

/** The page has just loaded these, so they come from the browser's own cache. */
async function fetchFile(path: string): Promise<Response> {
  const file = await fetch(path, { redirect: 'error' });
  // Not translated: for the browser's console.
  if (file.status !== 200 || isHtml(file)) throw new Error(`${path} could not be fetched.`);
  return file;
}

/** The page holds the site's name, which can change without a new version. A shell that was deleted is stored again. */
export async function renewShellPage(page: Response): Promise<void> {
  if (!(await caches.has(CACHE))) return storeShell();
  // A response keeps the address that it came from, which can hold an invite's code. Its copy has none.
  await (await caches.open(CACHE)).put(PAGE, new Response(page.body, page));
}

/** Storage that fails must not take the site down with it. */
const readStored = (path: string): Promise<Response | undefined> =>
  caches.match(path, { cacheName: CACHE, ignoreVary: true }).catch(() => undefined);

export const readShellPage = (): Promise<Response | undefined> => readStored(PAGE);

export async function readShellFile(request: Request): Promise<Response> {
  return (await readStored(request.url)) ?? fetch(request);
}

export async function deleteOtherShells(): Promise<void> {
  const others = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
}

export const deleteShell = (): Promise<boolean> => caches.delete(CACHE);
