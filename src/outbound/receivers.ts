// Adding, finding and removing receivers of any kind.
import { hash } from 'node:crypto';
import type { Selectable } from 'kysely';
import { nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import type { Tables } from '../database/tables.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';

export type Receiver = Selectable<Tables['outbound_receivers']>;

export type ReceiverMatch = Partial<Pick<Receiver, 'id' | 'kind' | 'account_id' | 'maker_id' | 'url_hash'>>;

export const hashOfUrl = ({ href }: URL): string => hash('sha256', href);

interface NewReceiver extends Pick<Receiver, 'kind' | 'account_id' | 'maker_id'> {
  session_id?: number;
  /** From `readReceiverUrl`. */
  url: URL;
  details: object;
}

/** Hold its ledger account, so that every later notification sees the mark. */
export async function addReceiver(
  transaction: DatabaseTransaction,
  { url, details, ...columns }: NewReceiver,
): Promise<Receiver> {
  const row = {
    ...columns,
    session_id: columns.session_id ?? null,
    url: url.href,
    url_hash: hashOfUrl(url),
    host: url.host,
    details: JSON.stringify(details),
    is_slow: null,
    created_at: nowSeconds(),
  };
  const [id] = await transaction.insertReturningIds('outbound_receivers', [row]);
  await transaction.updateRows('ledger_accounts', [{ id: row.account_id, has_receivers: 1 }]);
  return { ...row, id: Number(id) };
}

/** The oldest first. */
export function findReceivers(queries: Queries, match: ReceiverMatch): Promise<Receiver[]> {
  return queries
    .selectFrom('outbound_receivers')
    .selectAll()
    .where((eb) => eb.and(match))
    .orderBy('id')
    .execute();
}

/** With their deliveries. It needs no lock, since an account's next notification takes its mark away. */
export async function removeReceivers(queries: Queries, receivers: readonly { id: number }[]): Promise<void> {
  const ids = receivers.map(({ id }) => id);
  if (ids.length === 0) return;
  await queries.deleteFrom('outbound_receivers').where('id', 'in', ids).execute();
  await queries.deleteFrom('outbound_deliveries').where('receiver_id', 'in', ids).execute();
}

/** For the deletion of an account: its own receivers, and those that it has added to shared accounts. */
export async function leaveOutbound({ queries }: DatabaseTransaction, userId: number): Promise<void> {
  await removeReceivers(queries, await findReceivers(queries, { account_id: userId }));
  await removeReceivers(queries, await findReceivers(queries, { maker_id: userId }));
}
