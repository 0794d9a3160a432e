import type { ReactNode } from 'react';
import type { Transaction } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { ActionButton } from '../../parts/action-controls.tsx';
import { useDownload } from '../../parts/use-download.ts';

export function Signature({ transaction }: { transaction: Transaction }): ReactNode {
  const { id, keyFingerprint, hidden, action, standingOrderID } = transaction;
  // A standing order can also make requests, but the payer signs each of those by itself.
  const isRun = standingOrderID !== undefined && action === 'pay';
  const fileName = `receipt-${id}.json`;
  // Not translated: it is typed in a terminal.
  const command = `tessera verify-receipt ${fileName} --key FINGERPRINT`;
  const download = useDownload(async () => {
    const text = `${JSON.stringify(await tessera.getReceipt(id), null, 2)}\n`;
    return new File([text], fileName, { type: 'application/json' });
  });
  return (
    <>
      <h2>{t('Signed with a passkey')}</h2>
      <section className="card stack" aria-label={t('Signature')}>
        <div>
          <small>{t("Fingerprint of the payer's key")}</small>
          <p className="fingerprint" translate="no">
            {keyFingerprint}
          </p>
        </div>
        <small>
          {isRun
            ? t(
                'The receipt shows that this key signed a standing order: the parties, the amount, the note and the schedule. It also says which of its payments this is.',
              )
            : t('The receipt shows that this key signed the parties, the amount and the note.')}{' '}
          {rich('Anyone who has it can read those, and check it with {command}.', {
            command: <code translate="no">{command}</code>,
          })}{' '}
          {hidden && t('Hiding the note did not change the receipt, which has it as it was signed.')}
        </small>
        <ActionButton action={download}>{t('Download receipt')}</ActionButton>
      </section>
    </>
  );
}
