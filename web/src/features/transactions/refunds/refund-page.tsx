import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Redirect, useRoute } from 'wouter';
import { tessera } from '../../../api/client.ts';
import { hasCode } from '../../../api/errors.ts';
import { useFreshBalance, useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { Loaded } from '../../../parts/loaded.tsx';
import { EarlierAttempts } from '../../pay/earlier-attempts.tsx';
import type { Payment } from '../../pay/order.ts';
import { describeRefusal } from '../../pay/refusals.tsx';
import { useSendOnce } from '../../pay/use-send-once.ts';
import { transactionQuery } from '../queries.ts';
import { RefundConfirmation } from './refund-confirmation.tsx';
import { RefundForm } from './refund-form.tsx';

/** A refund is reviewed, signed and sent once in the same way as any payment. `id` is that of the first payment. */
export default function RefundPage({ id }: { id: number }): ReactNode {
  const query = useQuery(transactionQuery(useSession().me.id, id));
  const [isConfirming] = useRoute('/app/transactions/:id/refund/confirm');
  useFreshBalance(id);
  const sending = useSendOnce<Payment>({
    // Not translated: it is a key in the tab's storage.
    name: `refund ${id}`,
    path: `/app/transactions/${id}/refund`,
    isConfirming,
    call: ({ amount, note, oversight, assertion }, options) =>
      tessera.refund(id, { amount, note, oversight, assertion }, options),
    isMadeFrom: (refund, { amount, note, hidden }) =>
      refund.amount === amount && (hidden || refund.note === note),
    explain: (error) =>
      hasCode(error, 'already_refunded')
        ? t('Nothing was sent, because less than that is now left to pay back.')
        : describeRefusal(error),
  });
  const { path, toConfirm, done } = sending;
  if (done) return <Redirect replace to={`/app/transactions/${done.id}`} />;
  if (isConfirming && !toConfirm) return <Redirect replace to={path} />;
  return (
    <Page
      title={toConfirm ? t('Confirm refund') : t('Refund', { context: 'noun' })}
      parent={isConfirming ? path : `/app/transactions/${id}`}
    >
      <EarlierAttempts sending={sending} />
      <Loaded query={query}>
        {(payment) =>
          toConfirm ? (
            <RefundConfirmation payment={payment} order={toConfirm} sending={sending} />
          ) : (
            <RefundForm payment={payment} sending={sending} />
          )
        }
      </Loaded>
    </Page>
  );
}
