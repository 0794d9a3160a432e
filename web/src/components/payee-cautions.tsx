import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Person } from '../../../src/client/index.ts';
import { formatAge } from '../lib/dates.ts';
import { partiesOf } from '../lib/parties.ts';
import { useSession } from '../lib/session.ts';
import { Caution } from './caution.tsx';

const REPEAT_SECONDS = 15 * 60;

/** What to know before paying someone. Until `isKnown`, a caution may still come, so paying has to wait. */
export function usePayeeCautions(payee: Person, amount: number): { cautions: ReactNode; isKnown: boolean } {
  const { me, queries, formatMoney } = useSession();
  const profile = useQuery(queries.profile(payee.id));
  const dealings = useQuery(queries.dealings(payee.id));
  const isKnown = [profile, dealings].every(
    ({ isFetchedAfterMount, failureCount }) => isFetchedAfterMount || failureCount > 0,
  );
  // What they paid the viewer proves nothing: anyone can send a hundredth.
  const paid = (dealings.failureCount > 0 ? undefined : dealings.data)?.filter(
    (transaction) => partiesOf(transaction).payer.id === me.id,
  );
  const isStranger = profile.data?.relationship !== 'friend' && !paid?.length;
  const repeatedAt = paid?.find((transaction) => transaction.amount === amount)?.dateCompleted ?? 0;
  const cautions = isKnown && (
    <>
      {isStranger && (
        <Caution>
          {paid && profile.data && (
            <strong>This is your first payment to @{payee.username}, who is not your friend. </strong>
          )}
          Check the username, since anyone can take any name. A payment cannot be taken back.
        </Caution>
      )}
      {!paid && <Caution>It could not be checked whether you have paid them already.</Caution>}
      {Date.now() / 1000 - repeatedAt < REPEAT_SECONDS && (
        <Caution>
          You already paid them {formatMoney(amount)} {formatAge(repeatedAt)}. This would be another payment.
        </Caution>
      )}
    </>
  );
  return { cautions, isKnown };
}
