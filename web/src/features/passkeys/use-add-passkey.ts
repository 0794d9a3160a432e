import { useRef } from 'react';
import type { PasskeyWish } from '../../../../src/client/index.ts';
import { type Action, type ActionOptions, useAction } from '../../parts/use-action.ts';
import { addPasskey, isRegistered, type Registration } from './ceremonies.ts';

interface AddingOptions extends Pick<ActionOptions<void, void>, 'refresh' | 'onDone' | 'success'> {
  wish?: PasskeyWish;
}

export function useAddPasskey({ wish = {}, ...options }: AddingOptions = {}): Action {
  const registration = useRef<Registration>({});
  return useAction({
    send() {
      registration.current = {};
      return addPasskey(wish, registration.current);
    },
    tookEffect: () => isRegistered(registration.current),
    ...options,
  });
}
