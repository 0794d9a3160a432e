import { type ComponentProps, useEffect, useEffectEvent, useRef, useState } from 'react';
import { capabilities } from '../../../../src/browser/index.ts';
import type { AuthenticationResponseJSON } from '../../../../src/client/index.ts';
import { tessera, withChallengeLock } from '../../api/client.ts';
import { offerInAutofill } from '../passkeys/prompts.ts';

// The challenge is renewed after half of its lifetime. Its age is checked against the clock, because timers stop while
// a device sleeps.
const USUAL_LIFETIME_MS = 10 * 60_000;
const CLOCK_CHECK_MS = 2000;

/** Offers passkeys in the autofill menu of the page's `webauthn` field, for as long as `isOn`. It gives that field's handlers. */
export function usePasskeyAutofill(
  isOn: boolean,
  shared: boolean,
  onPicked: (response: AuthenticationResponseJSON) => void,
): Pick<ComponentProps<'input'>, 'onFocus' | 'onBlur' | 'onPointerDown'> {
  const focus = useRef<{ at?: number; isHeld?: boolean }>({});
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
      handlePicked(await offerInAutofill(options, offering.signal, () => focus.current.at));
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

  return {
    onFocus() {
      if (!focus.current.isHeld) focus.current = { at: Date.now() };
    },
    // When the browser's own dialog takes the focus, the field stays the page's active element, and its time runs on.
    onBlur({ target }) {
      focus.current.isHeld = document.activeElement === target;
    },
    // After a failed attempt the field may still have the focus, and a click starts a new one.
    onPointerDown() {
      if (!isOn) focus.current = { at: Date.now() };
    },
  };
}
