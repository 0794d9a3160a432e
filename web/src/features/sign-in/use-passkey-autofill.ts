import { useEffect, useEffectEvent, useState } from 'react';
import { capabilities, getPasskey } from '../../../../src/browser/index.ts';
import type { AuthenticationResponseJSON } from '../../../../src/client/index.ts';
import { tessera, withChallengeLock } from '../../api/client.ts';

// The challenge is renewed after half of its lifetime. Its age is checked against the clock, because timers stop while
// a device sleeps.
const USUAL_LIFETIME_MS = 10 * 60_000;
const CLOCK_CHECK_MS = 2000;

/** Offers passkeys in the autofill menu of the page's `webauthn` field, for as long as `isOn`. */
export function usePasskeyAutofill(
  isOn: boolean,
  shared: boolean,
  onPicked: (response: AuthenticationResponseJSON) => void,
): void {
  const [offeredAt, setOfferedAt] = useState(Date.now);
  const handlePicked = useEffectEvent(onPicked);

  useEffect(() => {
    if (!isOn) return;
    const offering = new AbortController();
    let lifetimeMs = USUAL_LIFETIME_MS;
    const offer = async (): Promise<void> => {
      if (!(await capabilities()).conditionalGet || offering.signal.aborted) return;
      const options = await withChallengeLock(() => tessera.beginSignIn({ shared }));
      lifetimeMs = options.timeout;
      handlePicked(await getPasskey(options, { autofill: true, signal: offering.signal }));
    };
    // The person did not start this ceremony, so its failure is not shown. The sign-in button still works.
    offer().catch(() => {});
    const timer = setInterval(() => {
      if (!document.hidden && Date.now() - offeredAt > lifetimeMs / 2) setOfferedAt(Date.now());
    }, CLOCK_CHECK_MS);

    return () => {
      offering.abort();
      clearInterval(timer);
    };
  }, [isOn, shared, offeredAt]);
}
