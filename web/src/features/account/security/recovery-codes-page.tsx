import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useState } from 'react';
import type { RecoveryStatus } from '../../../../../src/client/index.ts';
import { tessera } from '../../../api/client.ts';
import { useSession } from '../../../api/session.ts';
import { formatDate } from '../../../lib/dates.ts';
import { holdsAll } from '../../../lib/use-edits.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { CopyButton } from '../../../ui/controls/copy-button.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { describePasskeyProblem } from '../../passkeys/problems.ts';
import { recoveryStatusQuery } from '../queries.ts';
import { AccountSection } from '../section.tsx';

export function RecoveryCodesPage(): ReactNode {
  const status = useQuery(recoveryStatusQuery(useSession().me.id));
  const [codes, setCodes] = useState<string[]>();
  const create = useAction({
    send: (_before: RecoveryStatus) => withReauthentication(() => tessera.createRecoveryCodes()),
    tookEffect: async (before) => !holdsAll(await tessera.getRecoveryStatus(), before),
    onDone: setCodes,
    success: (made) =>
      made
        ? undefined
        : 'New codes were made, but did not reach this page. Your old ones no longer work. Make new codes again.',
    explain: describePasskeyProblem,
  });
  return (
    <AccountSection
      title="Recovery codes"
      lead="If you lose your passkeys, a code lets you add a new one. Each works once."
    >
      {codes ? (
        <NewCodes codes={codes} />
      ) : (
        <Loaded query={status}>
          {({ remaining, dateCreated }) => (
            <section className="card stack">
              <p>
                {dateCreated === null
                  ? 'You have no recovery codes.'
                  : `You have ${remaining} unused ${remaining === 1 ? 'code' : 'codes'}, made on ${formatDate(dateCreated)}.`}
              </p>
              <Outcome of={create} />
              {remaining === 0 ? (
                <Button
                  look="primary"
                  disabled={create.isBusy}
                  onClick={() => create.run({ remaining, dateCreated })}
                >
                  Make recovery codes
                </Button>
              ) : (
                <ConfirmButton
                  look="primary"
                  question="Make new codes?"
                  consequence="The ones that you have now will stop working."
                  disabled={create.isBusy}
                  onConfirm={() => create.run({ remaining, dateCreated })}
                >
                  Make new codes
                </ConfirmButton>
              )}
            </section>
          )}
        </Loaded>
      )}
    </AccountSection>
  );
}

function NewCodes({ codes }: { codes: string[] }): ReactNode {
  const { username } = useSession().me;
  const text = [
    `Recovery codes for @${username}. Use one at ${location.origin}/recovery`,
    '',
    ...codes,
    '',
  ].join('\n');
  return (
    <section className="card stack">
      <p role="status">
        <strong>Save these now: they are shown only once.</strong> Keep them away from this device. Whoever
        has one can take over your account.
      </p>
      <ul className="codes" translate="no" aria-label="Recovery codes">
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <div className="actions">
        <a
          className="button primary"
          download={`recovery-codes-${username}.txt`}
          href={`data:text/plain;charset=utf-8,${encodeURIComponent(text)}`}
        >
          Download
        </a>
        <CopyButton text={text} />
      </div>
    </section>
  );
}
