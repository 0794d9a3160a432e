import { decideCreation, prepareCreation } from '../../payments/commands/creating.ts';
import { Transactions } from '../../payments/commands/parts/transactions.ts';
import type { Signable } from '../../payments/signing/signable.ts';
import { actorOfOrder, type OrderRow } from '../rows.ts';
import type { Run } from './steps.ts';

/** The next run of a member's order. It follows every rule of a payment or a request that is made by hand. */
export function transactionRun(order: OrderRow): Run {
  const { id, actor_id, target_id, amount, note, audience } = order;
  const action = order.action === 'pay' ? 'pay' : 'request';
  const signable: Signable = {
    actor: actorOfOrder(order),
    action,
    content: { actor_id, target_id, action, amount, note, audience },
    proofs: {},
    runReceipt: receiptOfNextRun(order),
  };
  return {
    accountIds: [actor_id, target_id],
    prepare: (batch) => prepareCreation(batch, signable),
    decide(batch) {
      const change = decideCreation(batch, signable, { links: { standing_order_id: id } });
      const { row } = batch.use(Transactions).create(change);
      return () => ({ transaction_id: row.id });
    },
  };
}

function receiptOfNextRun(order: OrderRow): Signable['runReceipt'] {
  const { statement, assertion, public_key, algorithm, next_run } = order;
  if (statement === null || assertion === null || public_key === null || algorithm === null) return undefined;
  return { statement, assertion, public_key, algorithm, run_number: next_run };
}
