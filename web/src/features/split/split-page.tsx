import type { ReactNode } from 'react';
import { Redirect } from 'wouter';
import { TesseraError, type Transaction } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { useFreshBalance } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Username } from '../../parts/person.tsx';
import { EarlierAttempts } from '../pay/earlier-attempts.tsx';
import { describeRefusal } from '../pay/refusals.tsx';
import { useSendOnce } from '../pay/use-send-once.ts';
import { type Bill, isFirstRequestOf, toNewSplit } from './bill.ts';
import { SplitConfirmation } from './split-confirmation.tsx';
import { SplitForm } from './split-form.tsx';

const FORM_PATH = '/app/split';

export function SplitPage({ isConfirming }: { isConfirming: boolean }): ReactNode {
  // The balance comes with the site's settings, and the page must say whether oversight is on now.
  useFreshBalance(Number(isConfirming));
  const sending = useSendOnce<Bill>({
    name: 'bill',
    path: FORM_PATH,
    isConfirming,
    call: async (bill, options) =>
      (await tessera.splitBill(toNewSplit(bill), options)).transactions[0] as Transaction,
    isMadeFrom: isFirstRequestOf,
    explain,
  });
  const { toConfirm, done } = sending;
  if (done)
    return (
      <Redirect replace to={done.splitID ? `/app/splits/${done.splitID}` : `/app/transactions/${done.id}`} />
    );
  if (isConfirming && !toConfirm) return <Redirect replace to={FORM_PATH} />;
  return (
    <Page title={toConfirm ? t('Confirm split') : t('Split a bill')} parent={isConfirming ? FORM_PATH : '/'}>
      <EarlierAttempts sending={sending} />
      {toConfirm ? (
        <SplitConfirmation order={toConfirm} sending={sending} />
      ) : (
        <SplitForm sending={sending} />
      )}
    </Page>
  );
}

/** A refusal that is about one person names their share as its field. */
function explain(error: Error, { shares }: Bill): ReactNode {
  if (!(error instanceof TesseraError)) return describeRefusal(error);
  const person = shares[Number(error.field?.match(/^shares\.(\d+)\.targetID$/)?.[1])]?.person;
  if (!person) return describeRefusal(error);
  return (
    <>
      {rich('{person} cannot be asked, so nobody was.', { person: <Username person={person} /> })}{' '}
      {error.code === 'user_not_found' ? t('Go back and remove them.') : describeRefusal(error)}
    </>
  );
}
