// Whom a grant, a charge or a reset is for.
import { ApiError, blankField, invalidField } from '../../api/errors.ts';
import type { Queries } from '../../database/dialect.ts';
import { findAccounts, isOpen } from '../../ledger/accounts.ts';
import { MINT } from '../../ledger/transfers.ts';
import { unknownPerson } from '../../people/persons.ts';
import { readGroupName } from '../group-names.ts';
import { findGroup, unknownGroup } from '../members/groups.ts';
import { MAX_RECIPIENTS, type Recipients } from './schemas.ts';

export interface FoundRecipients {
  scope: 'people' | 'group' | 'all';
  groupName: string | null;
  /** In rising order. */
  userIds: readonly number[];
  /** It is kept and not thrown, since a retry with an idempotency key gets its first result regardless. */
  refusal?: ApiError;
}

const LIMIT = `at most ${MAX_RECIPIENTS.toLocaleString('en')} people`;

/** @param isReset A reset also reaches those who are suspended, and one for everyone reaches the shared accounts. */
export async function findRecipients(
  queries: Queries,
  { userIDs, group, all }: Recipients,
  isReset = false,
): Promise<FoundRecipients> {
  if ([userIDs !== undefined, group !== undefined, all === true].filter(Boolean).length !== 1)
    throw new ApiError(400, 'invalid_field', 'Give exactly one of userIDs, group and all.', 'userIDs');
  if (userIDs) return findNamed(queries, userIDs);

  let people = queries
    .selectFrom('users')
    .select('id')
    .where('deleted_at', 'is', null)
    .orderBy('id')
    .limit(MAX_RECIPIENTS + 1);
  if (!isReset) people = people.where('suspended_at', 'is', null);
  if (group === undefined) {
    const profiles = queries.selectFrom('profiles').select('user_id');
    people = people.where('id', 'not in', profiles.where('role', 'is not', null));
    if (!isReset) people = people.where('id', 'not in', profiles.where('is_shared', '=', 1));
    return toRecipients(null, await people.execute());
  }
  const name = readGroupName('group', group);
  if (name === null) throw blankField('group');
  const found = await findGroup(queries, name);
  if (!found) return { scope: 'group', groupName: name, userIds: [], refusal: unknownGroup() };
  const members = queries.selectFrom('group_members').select('user_id').where('group_id', '=', found.id);
  return toRecipients(found.name, await people.where('id', 'in', members).execute());
}

function toRecipients(groupName: string | null, rows: { id: number }[]): FoundRecipients {
  const scope = groupName === null ? 'all' : 'group';
  if (rows.length <= MAX_RECIPIENTS) return { scope, groupName, userIds: rows.map(({ id }) => id) };
  const message = `This can be for ${LIMIT} at a time. Choose a smaller group, or name them.`;
  return {
    scope,
    groupName,
    userIds: [],
    refusal: new ApiError(409, 'too_many_recipients', message, scope).withParams({ max: MAX_RECIPIENTS }),
  };
}

async function findNamed(queries: Queries, ids: readonly number[]): Promise<FoundRecipients> {
  if (ids.length === 0 || ids.length > MAX_RECIPIENTS)
    throw invalidField('userIDs', `name someone, and ${LIMIT}`, {
      reason: 'number_of_people',
      max: MAX_RECIPIENTS,
    });
  if (new Set(ids).size < ids.length)
    throw invalidField('userIDs', 'name nobody twice', { reason: 'named_twice' });
  const accounts = await findAccounts(queries, ids);
  const unknownId = ids.find((id) => id === MINT || !isOpen(accounts.get(id)));
  return {
    scope: 'people',
    groupName: null,
    userIds: [...ids].sort((left, right) => left - right),
    refusal: unknownId === undefined ? undefined : unknownPerson(unknownId, 'userIDs'),
  };
}

export const noRecipients = (): ApiError =>
  new ApiError(409, 'no_recipients', 'There is nobody whom this would be for.');
