import { currentChoice } from '../../api/acting.ts';
import { switchAccount } from '../../api/switching.ts';

/** The service worker names the page of a notification that was tapped. That is always about the person's own account. */
export function followTaps(): void {
  navigator.serviceWorker?.addEventListener('message', ({ data }) => {
    const address: unknown = data?.tappedAddress;
    if (typeof address !== 'string') return;
    if (currentChoice()) switchAccount(undefined, address);
    else if (address !== location.pathname + location.search) location.assign(address);
  });
}
