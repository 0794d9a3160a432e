import { MAX_USERNAME_LENGTH, usernameKey } from '../../accounts/users/usernames.ts';
import type { Queries } from '../../database/dialect.ts';
import { readInChunks, selectOpenInvites } from './records.ts';

const MAX_DIGITS = 6;
const MAX_SPARE_TRIES = 1000;

/** Those of these lower-case usernames that an account has, or once had. */
export async function findAccountUsernames(queries: Queries, keys: Iterable<string>): Promise<Set<string>> {
  const rows = await readInChunks(keys, (some) =>
    queries.selectFrom('users').select('username_key').where('username_key', 'in', some).execute(),
  );
  return new Set(rows.map(({ username_key }) => username_key));
}

/**
 * Gives each wish a username that no account, open card or other wish has: itself, or else itself with a number.
 * Earlier wishes win.
 *
 * @param releasedIds Cards whose usernames are to be replaced, and so are free.
 */
export async function findFreeUsernames(
  queries: Queries,
  wishes: readonly string[],
  releasedIds: ReadonlySet<number>,
): Promise<string[]> {
  const usernames = [...wishes];
  const given = new Set<string>();
  let waiting = new Map<string, { next: number; places: number[] }>();
  for (const [place, wish] of wishes.entries()) {
    const namesakes = waiting.get(usernameKey(wish)) ?? { next: 1, places: [] };
    namesakes.places.push(place);
    waiting.set(usernameKey(wish), namesakes);
  }

  // The first round tries no numbers, so that "ann2" goes to whoever asks for it. Later ones try ever more at once.
  for (let round = 0; waiting.size > 0; round++) {
    const tries = [...waiting].map(([key, namesakes]) => {
      const length =
        round === 0 ? 1 : namesakes.places.length + Math.min(2 ** (round - 1) - 1, MAX_SPARE_TRIES);
      const numbers = Array.from({ length }, () => namesakes.next++);
      return { key, numbers, places: namesakes.places };
    });
    const keys = tries.flatMap(({ key, numbers }) => numbers.map((number) => numbered(key, number)));
    const taken = await findTaken(queries, keys, releasedIds);
    for (const { key, numbers, places } of tries) {
      for (const number of numbers) {
        const candidate = numbered(key, number);
        const place = taken.has(candidate) || given.has(candidate) ? undefined : places.shift();
        if (place === undefined) continue;
        given.add(candidate);
        usernames[place] = numbered(wishes[place] ?? key, number);
      }
    }
    waiting = new Map([...waiting].filter(([, { places }]) => places.length > 0));
  }
  return usernames;
}

const numbered = (username: string, number: number): string =>
  number === 1 ? username : `${username.slice(0, MAX_USERNAME_LENGTH - MAX_DIGITS)}${number}`;

async function findTaken(
  queries: Queries,
  keys: string[],
  releasedIds: ReadonlySet<number>,
): Promise<Set<string | null>> {
  const cards = await readInChunks(keys, (some) =>
    selectOpenInvites(queries)
      .clearSelect()
      .select(['invitations.id', 'username_key'])
      .where('username_key', 'in', some)
      .execute(),
  );
  const reserved = cards.filter(({ id }) => !releasedIds.has(id)).map(({ username_key }) => username_key);
  return new Set([...reserved, ...(await findAccountUsernames(queries, keys))]);
}
