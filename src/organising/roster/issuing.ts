// Writes the cards that a plan asks for, a table at a time.
import { randomBytes } from 'node:crypto';
import { usernameKey } from '../../accounts/users/usernames.ts';
import { personIdOf } from '../../actors/actor.ts';
import { DAY_SECONDS, nowSeconds } from '../../base/time.ts';
import { codeOfSeed, type Issuer, linkTo } from '../invites/codes.ts';
import { deleteRows, type Invitation, insertCodes } from '../invites/records.ts';
import type { StaffChange } from '../staff-change.ts';
import type { Plan, Step } from './plan.ts';
import type { RosterEntry } from './schemas.ts';

const CORRECTABLE = ['first_name', 'last_name', 'username', 'listed_username', 'group_name'] as const;

/** Gives the plan's entries, with their codes. */
export async function issueCards(
  { transaction, actor, log }: StaffChange,
  { secret, origin }: Issuer,
  { steps, listId }: Plan,
  days: number,
): Promise<RosterEntry[]> {
  const created_at = nowSeconds();
  const expires_at = created_at + days * DAY_SECONDS;
  const issued = new Map<Step, { row: Invitation; code: string }>();
  const corrected: Invitation[] = [];
  const lacking: { step: Step; code_seed: Buffer; code: string }[] = [];
  for (const step of steps) {
    if (step.card && step.code) {
      const { code_hash: _hash, uses_left: _left, member: _member, ...before } = step.card;
      const row = { ...before, ...columnsOf(step) };
      if (CORRECTABLE.some((column) => row[column] !== before[column])) corrected.push(row);
      issued.set(step, { row, code: step.code });
    } else if (step.entry.status !== 'joined') {
      const code_seed = randomBytes(32);
      lacking.push({ step, code_seed, code: codeOfSeed(secret, code_seed) });
    }
  }

  // A card that is replaced goes wholly, so that each person has one row, which their deletion erases.
  const replacedIds = lacking.flatMap(({ step }) => step.card?.id ?? []);
  await deleteRows(transaction.queries, 'invites', replacedIds);
  await deleteRows(transaction.queries, 'invitations', [...replacedIds, ...corrected.map(({ id }) => id)]);
  const ids = await insertCodes(
    transaction,
    lacking.map(({ code }) => code),
    1,
    expires_at,
  );
  const terms = { by_id: personIdOf(actor), created_at, expires_at, revoked_at: null, uses: 1 };
  const added = lacking.map(({ step, code_seed, code }, place) => {
    const list_id = step.card?.list_id ?? listId ?? Number(ids[0]);
    const row = { id: Number(ids[place]), ...terms, ...columnsOf(step), list_id, code_seed };
    issued.set(step, { row, code });
    return row;
  });
  await transaction.insertRows('invitations', corrected);
  await transaction.insertRows('invitations', added);

  const changed = [...corrected, ...added];
  const [group, otherGroup] = new Set(changed.map(({ group_name }) => group_name));
  if (changed.length > 0)
    log({
      action: 'roster_imported',
      count: changed.length,
      group: (otherGroup === undefined && group) || undefined,
    });
  return steps.map((step) => {
    const card = issued.get(step);
    if (!card) return step.entry;
    const { row, code } = card;
    return {
      ...step.entry,
      invite: code,
      inviteID: row.id,
      link: linkTo(origin, code),
      dateExpires: row.expires_at,
    };
  });
}

function columnsOf({ person, card, entry }: Step) {
  return {
    group_name: entry.group,
    first_name: entry.firstName,
    last_name: entry.lastName,
    username: entry.username,
    username_key: usernameKey(entry.username),
    listed_username: person.listedUsername ?? card?.listed_username ?? null,
    name_hash: person.nameHash,
  };
}
