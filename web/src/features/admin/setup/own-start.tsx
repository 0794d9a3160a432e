import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { ActionButton, Outcome } from '../../../parts/action-controls.tsx';
import { Amount } from '../../../parts/amount.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { overviewQuery } from '../overview/queries.ts';
import { admin } from '../queries.ts';

/**
 * The first organiser signs up before they can choose the starting balance, so their account gets the default one. In a
 * time bank that money would keep the balances from adding up to zero, and this offers to take it out.
 */
export function OwnStart(): ReactNode {
  const { me } = useSession();
  const { balance = 0 } = me;
  const overview = useQuery(overviewQuery(me));
  const [idempotencyKey] = useState(() => crypto.randomUUID());
  const charge = useAction({
    send: () =>
      admin.charge({ userIDs: [me.id], amount: balance, note: t('Starting at 0') }, { idempotencyKey }),
    tookEffect: async () => (await admin.findOperationOutcome(idempotencyKey)) !== undefined,
    success: () => t('You now start at 0, like everyone else.'),
  });
  if (balance <= 0) return <Outcome of={charge} />;
  return (
    <Loaded query={overview}>
      {({ membersCount }) =>
        // Once there are members, the organiser may have earned the money.
        membersCount === 0 && (
          <section className="card stack" aria-label={t('Your own balance')}>
            <p>
              {rich(
                'Members will start at 0, but your own account has {amount}. Give that up, and all balances add up to zero.',
                { amount: <Amount of={balance} /> },
              )}
            </p>
            <ActionButton action={charge} look="primary">
              {t('Start me at 0 too')}
            </ActionButton>
          </section>
        )
      }
    </Loaded>
  );
}
