// Opens the app's shell offline, and shows pushes. Every request that it does not answer goes to the network as if there
// were no worker.
import { isAppPage, openPage } from './navigation.ts';
import { openTapped, renewSubscription, showPush } from './push.ts';
import { worker } from './scope.ts';
import { deleteOtherShells, isShellFile, readShellFile, storeShell } from './shell.ts';

// An open page needs nothing of the worker that it began with, so a new one need not wait for tabs to close.
worker.addEventListener('install', (event) => event.waitUntil(storeShell().then(() => worker.skipWaiting())));

worker.addEventListener('activate', (event) =>
  event.waitUntil(deleteOtherShells().then(() => worker.clients.claim())),
);

worker.addEventListener('fetch', (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (request.method !== 'GET' || origin !== location.origin) return;
  if (request.mode === 'navigate' && isAppPage(pathname)) event.respondWith(openPage(event));
  else if (isShellFile(pathname)) event.respondWith(readShellFile(request));
});

worker.addEventListener('push', (event) => event.waitUntil(showPush(event.data)));
worker.addEventListener('notificationclick', (event) => event.waitUntil(openTapped(event.notification)));
worker.addEventListener('pushsubscriptionchange', (event) => event.waitUntil(renewSubscription(event)));
