// Anyone can open a shared account, also on a site that takes no second accounts. So it must not get a member past a
// block. Lists and commands see to that themselves. This guards the other calls that name a person or a transaction.

import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ApiError } from '../api/errors.ts';
import type { Queries } from '../database/dialect.ts';
import { unknownTransaction } from '../payments/transactions/reading.ts';
import { isParty } from '../payments/transactions/visibility.ts';
import { Blocks, checkInSight } from '../people/blocks.ts';

type Ids = Partial<Record<'id' | 'userID' | 'partyID' | 'transactionID', number>>;

interface Subject {
  personId?: number;
  /** The field that names the person, if their error has one. */
  field?: string;
  transactionId?: number;
  isReminder?: boolean;
}

/** It holds for all of the routes of `api`. */
export function applyOwnBlocks(api: FastifyInstance, queries: Queries): void {
  api.addHook('preHandler', (request, _reply, done) => {
    const { accountId, memberId } = request.memberActor ?? {};
    if (accountId === undefined || memberId === undefined) return done();
    checkSubject(queries, subjectOf(request), accountId, memberId).then(() => done(), done);
  });
}

function subjectOf(request: FastifyRequest): Subject {
  const { url = '', schema } = request.routeOptions;
  const { params, query, body } = request as Record<'params' | 'query' | 'body', Ids>;
  const operationId = schema?.operationId;
  if (operationId === 'readFeed') return { personId: query.partyID, field: 'partyID' };
  if (operationId === 'report') return { personId: body.userID, transactionId: body.transactionID };
  if (url.startsWith('/profiles/')) return { personId: params.userID };
  if (/^\/transactions?\//.test(url))
    return { transactionId: params.id, isReminder: operationId === 'remind' };
  return {};
}

async function checkSubject(
  queries: Queries,
  { personId, field, transactionId, isReminder }: Subject,
  accountId: number,
  memberId: number,
): Promise<void> {
  if (personId !== undefined && personId !== accountId)
    await checkInSight(queries, memberId, personId, field);
  if (transactionId === undefined) return;
  const transactions = queries.selectFrom('transactions').select(['actor_id', 'target_id']);
  const row = await transactions.where('id', '=', transactionId).executeTakeFirst();
  // Every member sees the account's own transactions, or its books would not add up for them.
  if (!row || (isParty(row, accountId) && !isReminder)) return;
  const otherIds = [row.actor_id, row.target_id].filter((partyId) => partyId !== accountId);
  const blocks = await Blocks.among(queries, [memberId, ...otherIds]);
  if (!otherIds.some((otherId) => blocks.refusalOf(memberId, otherId))) return;
  if (!isParty(row, accountId)) throw unknownTransaction();
  throw new ApiError(403, 'not_allowed', 'You can no longer remind this person.').withParams({
    reason: 'reminding',
  });
}
