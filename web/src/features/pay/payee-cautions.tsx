import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Person } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Username } from '../../parts/person.tsx';
import { Age } from '../../ui/display/age.tsx';
import { Caution } from '../../ui/display/caution.tsx';
import { profileQuery } from '../people/queries.ts';
import { partiesOf } from '../transactions/parties.ts';
import { paymentsBetweenQuery } from './queries.ts';

const REPEAT_SECONDS = 15 * 60;
/** Someone whose payment got no answer may have paid from another device, and come back to this tab much later. */
const REPEAT_SECONDS_FOR_A_RETRY = 7 * 24 * 60 * 60;

/**
 * The warnings to show before paying someone. `isKnown` is false while the data behind them is loading, and the caller
 * must keep its Pay button disabled until then.
 */
export function usePayeeCautions(
  payee: Person,
  amount: number,
  { isRetry = false } = {},
): { cautions: ReactNode; strangerCaution: ReactNode; isKnown: boolean; isRepeat: boolean } {
  const { me } = useSession();
  const profile = useQuery(profileQuery(me.id, payee.id));
  const payments = useQuery(paymentsBetweenQuery(me.id, payee.id));
  const isKnown = [profile, payments].every(
    ({ isFetchedAfterMount, failureCount }) => isFetchedAfterMount || failureCount > 0,
  );
  // Only the viewer's own payments count as knowing someone: an impostor could send the viewer 0.01 to look familiar.
  // Paying that back is no acquaintance either, so refunds and reversals are left out.
  const paid = (payments.failureCount > 0 ? undefined : payments.data)?.filter(
    (transaction) => partiesOf(transaction).payer.id === me.id && transaction.refundOf === undefined,
  );
  const isStranger = profile.data?.relationship !== 'friend' && !paid?.length;
  const repeatedAt = paid?.find((transaction) => transaction.amount === amount)?.dateCompleted ?? 0;
  const isRepeat = Date.now() / 1000 - repeatedAt < (isRetry ? REPEAT_SECONDS_FOR_A_RETRY : REPEAT_SECONDS);
  const strangerCaution = isKnown && isStranger && (
    <Caution>
      {paid && profile.data && (
        <strong>
          {rich('This is your first payment to {payee}, who is not your friend.', {
            payee: <Username person={payee} />,
          })}{' '}
        </strong>
      )}
      {t('Check the username, since anyone can take any name. A payment cannot be taken back.')}
    </Caution>
  );
  const cautions = isKnown && (
    <>
      {strangerCaution}
      {!paid && <Caution>{t('It could not be checked whether you have paid them already.')}</Caution>}
      {isRepeat && (
        <Caution>
          {rich('You already paid them this amount {timeAgo}. This would be another payment.', {
            timeAgo: <Age of={repeatedAt} />,
          })}
        </Caution>
      )}
    </>
  );
  return { cautions, strangerCaution, isKnown, isRepeat };
}
