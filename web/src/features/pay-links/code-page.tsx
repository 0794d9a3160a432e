import { type ReactNode, useState } from 'react';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { useDebounced } from '../../lib/use-debounced.ts';
import { Amount } from '../../parts/amount.tsx';
import { Identity } from '../../parts/person.tsx';
import { Field } from '../../ui/controls/field.tsx';
import { QrCode } from '../../ui/display/qr-code.tsx';
import { AmountField } from '../pay/amount-field.tsx';
import { LinkSharing } from './link-sharing.tsx';
import { payLink } from './links.ts';

// A longer note makes the QR code too dense to scan.
const MAX_NOTE_LENGTH = 80;

export default function CodePage(): ReactNode {
  const { me, site, hundredthsOf } = useSession();
  const [typedAmount, setTypedAmount] = useState('');
  const [note, setNote] = useState('');
  const hasStoppedTyping = useDebounced(typedAmount) === typedAmount;
  const amount = (hundredthsOf(typedAmount) ?? 0) / 100;
  const link = payLink(me.id, { amount: amount > 0 ? amount.toFixed(2) : '', note: note.trim() });
  return (
    <Page title={t('My code')} parent="/">
      <section className="card stack" aria-label={t('Code and link')}>
        <div className="portrait">
          <Identity person={me} />
          <QrCode text={link} />
          <p>
            {amount > 0
              ? rich("Scan it with a phone's camera to pay me <strong>{amount}</strong>.", {
                  amount: <Amount of={amount} />,
                })
              : t("Scan it with a phone's camera to pay me.")}
          </p>
          {site.oversight && <small>{t('Organisers can see these payments, with their amounts.')}</small>}
        </div>
        <LinkSharing link={link} fileName={`pay-${me.username}.svg`} />
      </section>
      <h2>{t('Fill in the payment')}</h2>
      <section className="card stack" aria-label={t('What the link fills in')}>
        <AmountField
          typed={typedAmount}
          hint={t('Optional. Whoever opens the link can change it, and has to confirm.')}
          isOptional
          showsErrors={hasStoppedTyping}
          onChange={setTypedAmount}
        />
        <Field
          label={t('What is it for?')}
          hint={t(
            'Optional, and up to {count, plural, one {# letter} other {# letters}}. Anyone with the link can read it.',
            { count: MAX_NOTE_LENGTH },
          )}
          dir="auto"
          autoComplete="off"
          maxLength={MAX_NOTE_LENGTH}
          value={note}
          onChange={(event) => setNote(event.target.value)}
        />
      </section>
    </Page>
  );
}
