// Finding the deliveries that are due, and keeping other servers from them for the time of a call.
import type { Selectable } from 'kysely';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { CALL_SECONDS } from '../calls/caller.ts';
import type { Receiver } from '../receivers.ts';
import type { Busy } from './slots.ts';

export const DELIVERIES_PER_CLAIM = 32;
/** If its server dies, a delivery is due again after this long. */
const LEASE_SECONDS = CALL_SECONDS + 5;

export type Delivery = Selectable<Tables['outbound_deliveries']>;

export interface Due {
  deliveryId: number;
  receiver: Receiver;
}

export interface Claim {
  /** With this attempt counted. */
  delivery: Delivery;
  receiver: Receiver;
}

/** All that an idle server runs. It reads one end of an index. */
export async function isAnyDue(queries: Queries): Promise<boolean> {
  const due = queries.selectFrom('outbound_deliveries').select('id').where('due_at', '<=', nowSeconds());
  return (await due.orderBy('due_at').limit(1).executeTakeFirst()) !== undefined;
}

/** Those that have waited longest. */
export async function readDue(queries: Queries, { receiverIds, hosts, areSlowOnes }: Busy): Promise<Due[]> {
  const rows = await queries
    .selectFrom('outbound_deliveries as delivery')
    .innerJoin('outbound_receivers as receiver', 'receiver.id', 'receiver_id')
    .selectAll('receiver')
    .select('delivery.id as deliveryId')
    .where('due_at', '<=', nowSeconds())
    .$if(receiverIds.length > 0, (due) => due.where('receiver_id', 'not in', receiverIds))
    .$if(hosts.length > 0, (due) => due.where('host', 'not in', hosts))
    .$if(areSlowOnes, (due) => due.where('is_slow', 'is', null))
    .orderBy('due_at')
    .orderBy('delivery.id')
    .limit(DELIVERIES_PER_CLAIM)
    .execute();
  return rows.map(({ deliveryId, ...receiver }) => ({ deliveryId, receiver }));
}

/** Gives those that no other server has taken meanwhile. */
export function claim(database: Database, wanted: readonly Due[]): Promise<Claim[]> {
  const receivers = new Map(wanted.map(({ deliveryId, receiver }) => [deliveryId, receiver]));
  return database.transaction(async ({ queries, updateRows }) => {
    const now = nowSeconds();
    const free = await queries
      .selectFrom('outbound_deliveries')
      .selectAll()
      .where('id', 'in', [...receivers.keys()])
      .orderBy('id')
      .forUpdate()
      .skipLocked()
      .execute();
    const due = free.filter(({ due_at }) => due_at !== null && due_at <= now);
    const leaseOf = ({ id, attempts }: Delivery) => ({
      id,
      attempts: attempts + 1,
      attempted_at: now,
      due_at: now + LEASE_SECONDS,
    });
    await updateRows('outbound_deliveries', due.map(leaseOf));
    return due.map((row) => ({
      delivery: { ...row, ...leaseOf(row) },
      receiver: receivers.get(row.id) as Receiver,
    }));
  });
}
