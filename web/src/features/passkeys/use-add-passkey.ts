import { useRef } from 'react';
import type { PasskeyWish } from '../../../../src/client/index.ts';
import { type Action, type ActionOptions, useAction } from '../../parts/use-action.ts';
import { addPasskey, isRegistered, type Registration } from './ceremonies.ts';

interface AddingOptions extends Pick<ActionOptions<void, void>, 'refresh' | 'onDone' | 'success'> {
  wish?: PasskeyWish;
  /** Whether this is a shared computer, which should not hold the passkey. */
  isShared?: boolean;
}

export function useAddPasskey({ wish = {}, isShared = false, ...options }: AddingOptions = {}): Action {
  const registration = useRef<Registration>({});
  return useAction({
    send() {
      registration.current = {};
      return addPasskey(wish, registration.current, isShared);
    },
    tookEffect: () => isRegistered(registration.current),
    ...options,
  });
}
