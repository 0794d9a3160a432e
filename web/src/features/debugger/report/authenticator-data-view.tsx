import type { ReactNode } from 'react';
import type { DecodedAuthenticatorData } from '../../../../../src/webauthn/index.ts';
import { countBytes } from '../bytes.ts';
import { Disclosure } from '../disclosure.tsx';
import { Fact, Facts, Part } from './facts.tsx';

const FLAGS = [
  ['userPresent', 'UP', 'User present'],
  ['userVerified', 'UV', 'User verified'],
  ['backupEligible', 'BE', 'Backup eligible'],
  ['backedUp', 'BS', 'Backed up'],
  ['hasCredential', 'AT', 'Credential data'],
  ['hasExtensions', 'ED', 'Extension data'],
] as const;

export function AuthenticatorDataView({ data }: { data: DecodedAuthenticatorData }): ReactNode {
  const { flagsByte, rpId, credential } = data;
  return (
    <Part title="Authenticator data">
      <ul className="dbg-flags" aria-label="Flags">
        {FLAGS.map(([flag, letters, meaning]) => (
          <li key={flag} data-set={data.flags[flag]}>
            <code translate="no">
              {letters} {Number(data.flags[flag])}
            </code>{' '}
            {meaning}
          </li>
        ))}
      </ul>
      <Facts>
        <Fact
          name="Flags"
          value={`0x${flagsByte.toString(16).padStart(2, '0')} = ${flagsByte.toString(2).padStart(8, '0')}`}
        />
        <Fact
          name="RP ID hash"
          value={data.rpIdHash}
          note={
            rpId ? (
              <>
                SHA-256 of <span translate="no">{rpId}</span>
              </>
            ) : (
              "Not that of the origin's host, or of a parent domain."
            )
          }
        />
        <Fact name="Counter" value={data.counter} />
        <Fact
          name="AAGUID"
          value={credential?.aaguid}
          note={/^[0-]+$/.test(credential?.aaguid ?? '') ? 'The model is not disclosed.' : undefined}
        />
        <Fact name="Credential id" value={credential?.id} />
        <Fact name="Extensions" value={data.extensions} />
      </Facts>
      <Disclosure title="Byte by byte">
        <Facts>
          {data.layout.map(({ name, hex }) => (
            <Fact
              key={name}
              name={name}
              value={hex.replace(/..(?!$)/g, '$& ')}
              note={countBytes(hex.length / 2)}
            />
          ))}
        </Facts>
      </Disclosure>
    </Part>
  );
}
