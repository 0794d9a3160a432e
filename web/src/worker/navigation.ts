import { worker } from './scope.ts';
import { deleteShell, isShellPage, readShellPage, renewShellPage } from './shell.ts';

/** The addresses at which the server gives the app's page. */
export const isAppPage = (path: string): boolean =>
  /^\/(login|signup|recovery|docs|app|app\/(?!install\/).*)?$/.test(path);

/**
 * Whatever the network answers is shown, be it a newer version, an error or a login proxy's redirect. Navigation preload
 * stays off, since it would send the navigations that the worker leaves alone twice, with any one-time code in them.
 */
export async function openPage(event: FetchEvent): Promise<Response> {
  const response = await fetch(event.request).catch(() => undefined);
  if (!response) return (await readShellPage()) ?? Response.error();
  // A failure here only means that the next navigation tries again.
  if (response.status === 200) event.waitUntil(followSite(response.clone()).catch(() => {}));
  return response;
}

async function followSite(page: Response): Promise<void> {
  if (await isShellPage(page)) await renewShellPage(page);
  else await leaveIfWithdrawn();
}

/** A browser keeps a worker whose script has gone, as it has when the site is rolled back to a release without one. */
async function leaveIfWithdrawn(): Promise<void> {
  const { status } = await fetch(location.href, { method: 'HEAD', cache: 'no-store', redirect: 'error' });
  if (status !== 404) return;
  await deleteShell();
  await worker.registration.unregister();
}
