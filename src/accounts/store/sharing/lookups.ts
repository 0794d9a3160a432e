// A lookup asks for the one record that has some key. Many lookups can share a statement.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Collection, Collections } from '../records.ts';
import { fromStored, type Row, toStored } from '../sql-columns.ts';
import type { Records, Where } from '../store.ts';
import { Questions } from './questions.ts';

type Key = string | number;

/** Those that each sign-in looks up by. They are integers or bytes, so the database matches them as this code does. */
const SHARED_KEYS = ['challenges lookupHash', 'passkeys credentialId', 'passkeys id', 'users id'];

const MAX_LOOKUPS_TOGETHER = 250;

// The longest credential id, in base64url. Longer keys go alone, since together they could exceed what a statement may hold.
const MAX_KEY_CHARACTERS = 1364;

export interface Lookup {
  kind: string;
  field: string;
  key: Key;
}

/** Gives `undefined` unless the filter is an exact value of one field, and nothing else. */
export function exactValueIn(where: object): Omit<Lookup, 'kind'> | undefined {
  const [only, ...others] = Object.entries(where);
  if (!only || others.length > 0) return undefined;
  const [field, key] = only;
  return typeof key === 'string' || Number.isSafeInteger(key) ? { field, key } : undefined;
}

export function asLookup(collection: Collection, where: object): Lookup | undefined {
  const exact = exactValueIn(where);
  const kind = `${collection} ${exact?.field}`;
  const isOfItsType = typeof exact?.key === (exact?.field === 'id' ? 'number' : 'string');
  if (!exact || !isOfItsType || String(exact.key).length > MAX_KEY_CHARACTERS) return undefined;
  return SHARED_KEYS.includes(kind) ? { kind, ...exact } : undefined;
}

/** Gives what `find` would give for each key. */
export async function findEach<C extends Collection>(
  records: Records,
  collection: C,
  field: string,
  keys: Key[],
): Promise<Collections[C][][]> {
  if (keys.length === 1) return [await records.find(collection, { [field]: keys[0] } as Where<C>)];
  const found = await records.find(collection, { [field]: { oneOf: keys } } as unknown as Where<C>);
  const byKey = new Map(found.map((record) => [(record as unknown as Row)[field], record]));
  return keys.map((key) => {
    // Base64url can spell the same bytes in several ways, and a record has only one of them.
    const record = byKey.get(fromStored(field, toStored(field, key)));
    return record ? [{ ...record }] : [];
  });
}

/**
 * Answers the lookups of one turn of the event loop together. Nothing is cached, and no lookup joins a statement that has
 * begun, so each sees all that was committed before it.
 */
export class SharedLookups {
  readonly #records: Records;
  readonly #questions = new Questions();

  constructor(records: Records) {
    this.#records = records;
  }

  find<C extends Collection>(collection: C, { kind, field, key }: Lookup): Promise<Collections[C][]> {
    const questions = this.#questions;
    if (questions.count === 0) void this.#answerInNextTurn();
    const found = questions.ask(kind, key, (keys) => findEach(this.#records, collection, field, keys));
    if (questions.count === MAX_LOOKUPS_TOGETHER) questions.answer();
    return found;
  }

  async #answerInNextTurn(): Promise<void> {
    await nextTurn();
    // SQLite answers at once, so its callers are back with their next lookups before the next tick. If those waited for
    // another turn, the sign-ins would miss the commit that is about to begin.
    while (this.#questions.count > 0) {
      this.#questions.answer();
      await new Promise((resolve) => process.nextTick(resolve));
    }
  }
}
