// Turns a bill into the requests for its shares.
import { ApiError, invalidField } from '../api/errors.ts';
import { formatCredits } from '../ledger/amounts.ts';
import { type CreateCommand, checkNote, readAmount } from './commands.ts';
import { followingKey, readIdempotencyKey } from './idempotency.ts';
import type { NewSplit } from './schemas.ts';
import { equalShares } from './shares.ts';

const MAX_PEOPLE_ASKED = 50;

export function toSplitCommands(
  actorId: number,
  { shares, note, audience = 'private', ...input }: NewSplit,
  keyText: string | undefined,
): { commands: CreateCommand[]; ownShare: number } {
  const total = readAmount('amount', input.amount);
  checkNote(note);
  const ids = shares.map(({ targetID }) => targetID);
  const askedCount = ids.filter((id) => id !== actorId).length;
  if (askedCount < 1 || askedCount > MAX_PEOPLE_ASKED)
    throw invalidField('shares', `name 1 to ${MAX_PEOPLE_ASKED} people beside yourself`);
  if (new Set(ids).size < ids.length) throw invalidField('shares', 'name nobody twice');
  if (total < ids.length)
    throw invalidField('amount', `be at least ${formatCredits(ids.length)}, to make ${ids.length} shares`);

  const amounts = shares.every(({ amount }) => amount === undefined)
    ? equalShares(total, shares.length)
    : givenShares(total, shares);
  const parts = ids.map((id, place) => ({ id, amount: Number(amounts[place]) }));
  const content = ['split', note, audience, ...parts.flatMap(({ id, amount }) => [id, amount])];
  const key = keyText === undefined ? undefined : readIdempotencyKey(actorId, keyText, content);
  return {
    commands: parts
      .filter(({ id }) => id !== actorId)
      .map(({ id, amount }, place) => ({
        type: 'create',
        content: { actor_id: actorId, target_id: id, action: 'request', amount, note, audience },
        key: key && place > 0 ? followingKey(key, place) : key,
      })),
    ownShare: parts.find(({ id }) => id === actorId)?.amount ?? 0,
  };
}

function givenShares(total: number, shares: NewSplit['shares']): number[] {
  const amounts = shares.map(({ amount }, place) => {
    const field = `shares.${place}.amount`;
    if (amount === undefined) throw invalidField(field, 'be given, since another share has one');
    return readAmount(field, amount);
  });
  const sum = amounts.reduce((left, right) => left + right);
  if (sum === total) return amounts;
  throw invalidField('shares', `add up to ${formatCredits(total)}, but they add up to ${formatCredits(sum)}`);
}

/** Points a refusal of one request at its share. */
export function refusalOfShare(error: Error, { shares }: NewSplit, targetId: number | undefined): Error {
  if (!(error instanceof ApiError) || error.field !== 'targetID') return error;
  const place = shares.findIndex(({ targetID }) => targetID === targetId);
  return new ApiError(error.status, error.code, error.message, `shares.${place}.targetID`);
}
