import { type ReactNode, useState } from 'react';
import type { IssuedRecovery, Member } from '../../../../../src/client/index.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { CopyButton } from '../../../ui/controls/copy-button.tsx';
import { Field } from '../../../ui/controls/field.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { QrCode } from '../../../ui/display/qr-code.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { admin } from '../queries.ts';

const WARNING = t('Whoever has the link can take over the account, so give it only to them.');

export function RecoveryLink({ member }: { member: Member }): ReactNode {
  const [issued, setIssued] = useState<IssuedRecovery>();
  const issuing = useAction({
    send: () => withReauthentication(() => admin.issueRecovery(member.id)),
    // The server keeps only the code's hash.
    tookEffect: null,
    ifReplyLost: t('If a link was made, it cannot be shown. Make another, which replaces it.'),
    onDone: setIssued,
  });
  return (
    <>
      <h2>{t('Lost passkey')}</h2>
      <section className="card stack">
        {issued ? (
          <IssuedLink member={member} issued={issued} onHide={() => setIssued(undefined)} />
        ) : (
          <>
            <p>{t('With a recovery link, they make a new passkey and get their account back.')}</p>
            <ActionButton
              action={issuing}
              question={rich('Make a recovery link for {member}?', { member: <Username person={member} /> })}
              consequence={`${WARNING} ${t('They are told that you made it, and any earlier link stops working.')}`}
            >
              {t('Make a link')}
            </ActionButton>
          </>
        )}
      </section>
    </>
  );
}

interface IssuedLinkProps {
  member: Member;
  issued: IssuedRecovery;
  onHide(): void;
}

function IssuedLink({ member, issued: { code, dateExpires }, onHide }: IssuedLinkProps): ReactNode {
  const link = `${location.origin}/recovery#${new URLSearchParams({ username: member.username, code })}`;
  return (
    <>
      <div ref={bringIntoView} className="portrait">
        <QrCode text={link} />
        <p role="status">
          {rich('Let {member} scan this on their own device. It works once, until {date}.', {
            member: <Username person={member} />,
            date: formatDateTime(dateExpires),
          })}
        </p>
      </div>
      <Caution>
        {WARNING} {t('They have been told that you made it.')}
      </Caution>
      <Field label={t('Link')} readOnly value={link} onFocus={(event) => event.target.select()} />
      <small>
        {rich(
          'Or they can choose “Lost your passkey?” on the sign-in page, and type their username and {recoveryCode}',
          { recoveryCode: <code translate="no">{code}</code> },
        )}
      </small>
      <div className="actions">
        <CopyButton text={link} />
        <Button isGuarded look="quiet" onClick={onHide}>
          {t('Hide it')}
        </Button>
      </div>
    </>
  );
}

function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}
