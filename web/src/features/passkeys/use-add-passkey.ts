import { useRef } from 'react';
import type { PasskeyWish } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import type { Action } from '../../parts/use-action.ts';
import { useAction } from '../../parts/use-action.ts';
import { addPasskey } from './ceremonies.ts';
import { describePasskeyProblem } from './problems.ts';

interface AddingOptions {
  wish?: PasskeyWish;
  onDone?(): void;
}

export function useAddPasskey({ wish = {}, onDone }: AddingOptions = {}): Action {
  const credentialID = useRef<string>(undefined);
  return useAction({
    send() {
      credentialID.current = undefined;
      return addPasskey(wish, (created) => {
        credentialID.current = created;
      });
    },
    async tookEffect() {
      // A sign-in that is still recovering has added no passkey, and may not read the list.
      if (credentialID.current === undefined || (await tessera.getSite()).recovering) return false;
      return (await tessera.listPasskeys()).passkeys.some(
        (saved) => saved.credentialID === credentialID.current,
      );
    },
    onDone,
    explain: describePasskeyProblem,
  });
}
