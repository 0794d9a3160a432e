import type { Queries } from '../../database/dialect.ts';
import type { RunPlanner } from '../../schedules/commands/steps.ts';
import { actorOfOrder, type OrderRow } from '../../schedules/rows.ts';
import { MintOperation } from '../money/mint-operation.ts';
import { findRecipients } from '../money/recipients.ts';
import type { Recipients } from '../money/schemas.ts';

export const kindOf = ({ action }: OrderRow) => (action === 'grant' ? 'grant' : 'charge');

export const recipientsOf = ({ recipients }: OrderRow): Recipients => JSON.parse(recipients ?? '{}');

/** Each run is an ordinary grant or charge, for whoever is in the group by then. */
export function mintRunPlanner(queries: Queries): RunPlanner {
  return async (order) => {
    const found = await findRecipients(queries, recipientsOf(order));
    // Someone who was named and has left since is passed over, and the others still get theirs.
    const recipients = found.scope === 'people' ? { ...found, refusal: undefined } : found;
    const { amount, note } = order;
    const operation = new MintOperation(actorOfOrder(order), {
      kind: kindOf(order),
      amount,
      note,
      recipients,
      standingOrderId: order.id,
    });
    return {
      accountIds: operation.accountIds,
      prepare: (batch) => operation.prepare(batch),
      decide(batch) {
        const result = operation.decide(batch);
        return () => ({ operation_id: result().id });
      },
    };
  };
}
