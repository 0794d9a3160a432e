import type { ReactNode } from 'react';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { CopyButton } from '../../../ui/controls/copy-button.tsx';
import { Field } from '../../../ui/controls/field.tsx';
import { QrCode } from '../../../ui/display/qr-code.tsx';
import { addressIn, linkOf } from './wording.ts';

/** An invite in each form that it can be passed on in. */
export function InviteCode({ code, link: given }: { code: string; link: string | null }): ReactNode {
  const link = linkOf(code, given);
  return (
    <>
      <div className="portrait invite-code">
        <QrCode text={link} />
        <p>
          {rich('Scan it, or go to {address} and type this invite code:', {
            address: <b translate="no">{addressIn(link)}</b>,
          })}
        </p>
        <code translate="no">{code}</code>
      </div>
      <Field label={t('Link')} readOnly value={link} onFocus={(event) => event.target.select()} />
      <CopyButton text={link} label={t('Copy the link')} />
    </>
  );
}
