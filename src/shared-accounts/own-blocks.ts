// Anyone can open a shared account, also on a site that takes no second accounts. So it must not show a member what a
// block hides from them. Lists leave such people out themselves. This guards the calls that name one person or transaction.

import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Queries } from '../database/dialect.ts';
import { unknownTransaction } from '../payments/transactions/reading.ts';
import { isParty } from '../payments/transactions/visibility.ts';
import { Blocks, checkInSight } from '../people/blocks.ts';

/** It holds for all of the routes of `api`. */
export function applyOwnBlocks(api: FastifyInstance, queries: Queries): void {
  api.addHook('preHandler', (request, _reply, done) => {
    const { accountId, memberId } = request.memberActor ?? {};
    if (accountId === undefined || memberId === undefined) return done();
    checkSubject(queries, request, accountId, memberId).then(() => done(), done);
  });
}

async function checkSubject(
  queries: Queries,
  { routeOptions: { url = '' }, params, query }: FastifyRequest,
  accountId: number,
  memberId: number,
): Promise<void> {
  const { id, userID } = params as { id?: number; userID?: number };
  const { partyID } = query as { partyID?: number };
  if (url.startsWith('/profiles/') && userID !== undefined) await checkInSight(queries, memberId, userID);
  else if (url === '/transactions' && partyID !== undefined)
    await checkInSight(queries, memberId, partyID, 'partyID');
  else if (/^\/transactions?\//.test(url) && id !== undefined)
    await checkTransaction(queries, id, accountId, memberId);
}

/** Every member sees the account's own transactions, or its books would not add up for them. */
async function checkTransaction(
  queries: Queries,
  id: number,
  accountId: number,
  memberId: number,
): Promise<void> {
  const transactions = queries.selectFrom('transactions').select(['actor_id', 'target_id']);
  const row = await transactions.where('id', '=', id).executeTakeFirst();
  if (!row || isParty(row, accountId)) return;
  const partyIds = [row.actor_id, row.target_id];
  const blocks = await Blocks.among(queries, [memberId, ...partyIds]);
  if (partyIds.some((partyId) => blocks.refusalOf(memberId, partyId))) throw unknownTransaction();
}
