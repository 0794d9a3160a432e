import type { ReactNode } from 'react';
import type { Passkey } from '../../../../../src/client/index.ts';
import { UserText } from '../../../ui/display/user-text.tsx';
import { passkeyName } from './device-names.ts';

export type NamedPasskey = Pick<Passkey, 'id' | 'name'>;

const looksAlike = new Intl.Collator('en', { sensitivity: 'base', ignorePunctuation: true });

/** A passkey's name. If another of `among` has it too, it gets its id as a number, which is the same on every page. */
export function PasskeyName({ of, among }: { of: NamedPasskey; among: readonly NamedPasskey[] }): ReactNode {
  const isShared = among.some(({ id, name }) => id !== of.id && looksAlike.compare(name, of.name) === 0);
  return (
    <span translate="no">
      <UserText>{passkeyName(of.name)}</UserText>
      {isShared && (
        <>
          {'\u00a0'}
          <bdi>{`#${of.id}`}</bdi>
        </>
      )}
    </span>
  );
}
