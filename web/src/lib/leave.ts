/** After a sign-in has ended. A full load, so that nothing of this person stays in the page's memory. */
export function leave(path = '/'): void {
  location.replace(path);
}
