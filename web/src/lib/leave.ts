import { notifyManager } from '@tanstack/react-query';

/** After a sign-in has ended. A full load, so that nothing of this person stays in the page's memory. */
export function leave(path = '/'): void {
  // Until the load is done, news of that end would send this page to the sign-in form.
  notifyManager.setNotifyFunction(() => {});
  location.replace(path);
}
