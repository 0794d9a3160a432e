// An idempotency key makes a retry safe: a command whose key has been used gets its first result again.
import { hash } from 'node:crypto';
import { ApiError, invalidField } from '../../api/errors.ts';
import type { Queries } from '../../database/dialect.ts';

const KEY_FORM = /^[ -~]{1,255}$/;

export interface IdempotencyKey {
  userId: number;
  text: string;
  contentHash: Buffer;
}

/** @param content Its hash is stored, so its members and their order can never change. */
export function readIdempotencyKey(
  userId: number,
  text: string,
  content: readonly (string | number)[],
): IdempotencyKey {
  if (!KEY_FORM.test(text)) throw invalidField('Idempotency-Key', 'have 1 to 255 printable ASCII characters');
  return { userId, text, contentHash: hashOf(content) };
}

export const keyConflict = (): ApiError =>
  new ApiError(
    409,
    'idempotency_conflict',
    'This Idempotency-Key was already used for a transaction with other content.',
    'Idempotency-Key',
  );

/** The key of a further transaction that the same call makes, such as a split's second request. */
export function followingKey(key: IdempotencyKey, place: number): IdempotencyKey {
  return derivedKey(key, ['following', place]);
}

/** Programs reuse a request's key for its answer. So the content is part of this key's text, and it conflicts with no other. */
export function answerKey(
  userId: number,
  text: string,
  content: readonly (string | number)[],
): IdempotencyKey {
  return derivedKey({ userId, text, contentHash: hashOf(content) }, content);
}

/** For a table that keeps the key in a single column. */
export const keyHashOf = ({ userId, text }: IdempotencyKey): Buffer =>
  hash('sha256', `${userId}:${text}`, 'buffer');

// No caller's key starts with a line break.
function derivedKey(key: IdempotencyKey, purpose: readonly (string | number)[]): IdempotencyKey {
  return { ...key, text: `\n${hashOf([key.text, ...purpose]).toString('base64url')}` };
}

function hashOf(content: readonly (string | number)[]): Buffer {
  return hash('sha256', JSON.stringify(content), 'buffer');
}

export async function findTransactionId(
  queries: Queries,
  { userId, text }: IdempotencyKey,
): Promise<number | undefined> {
  const row = await queries
    .selectFrom('idempotency_keys')
    .select('transaction_id')
    .where((eb) => eb.and({ idempotency_key: Buffer.from(text), user_id: userId }))
    .executeTakeFirst();
  return row?.transaction_id;
}
