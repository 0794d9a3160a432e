// Searches for people. Everyone who is found must match, and whoever was sought must be found unless the page is full.
import { isOneSlipApart } from '../../src/names/slips.ts';
import type { Person as Found } from '../../src/people/schemas.ts';
import { Chance } from './chance.ts';
import type { Call } from './load.ts';
import type { Person, Population } from './population.ts';
import { check, type HeadersOf } from './writes.ts';

const PAGE_SIZE = 25;

/** The queries that someone may type to find this person. */
type Typing = (sought: Person, chance: Chance) => string[];

const namesOf = (name: string) => name.toLowerCase().split(' ') as [first: string, last: string];

function withSlip(word: string, chance: Chance): string {
  const at = chance.below(word.length);
  return `${word.slice(0, at)}q${word.slice(at + 1)}`;
}

/** The start of a username or of a last name, a whole username, or one with a slip. */
export const typingOneWord: Typing = ({ username, name }, chance) => [
  username.slice(0, 1 + chance.below(4)),
  namesOf(name)[1].slice(0, 2 + chance.below(4)),
  username,
  withSlip(username, chance),
];

/** A last name with a slip, or both names: in order, the other way round, or with a slip. */
export const typingNames: Typing = ({ name }, chance) => {
  const [first, last] = namesOf(name);
  return [
    withSlip(last, chance),
    `${first} ${last}`,
    `${last} ${first}`,
    `${withSlip(first, chance)} ${last}`,
  ];
};

function matches({ username, displayName }: Found, query: string): boolean {
  const [first, last] = namesOf(displayName);
  const texts = [username.replace('.', ''), first + last, last + first, first, last];
  const isThere = (word: string): boolean =>
    texts.some((text) => text.startsWith(word)) || texts.some((text) => isOneSlipApart(word, text));
  const words = query.replace('.', '').split(' ');
  return words.every(isThere) || isThere(words.join(''));
}

export function searching({ people, viewers }: Population, headersOf: HeadersOf, typing: Typing): Call {
  const chance = new Chance(4);
  return async (connection) => {
    const [viewer, sought] = [chance.of(viewers.usual), chance.of(people)];
    const query = chance.of(typing(sought, chance));
    const path = `/profiles?query=${encodeURIComponent(query)}`;
    const { body } = await connection.send(path, { headers: headersOf(viewer) });
    const { profiles }: { profiles: Found[] } = JSON.parse(body);
    const place = profiles.findIndex(({ id }) => id === sought.id);
    const isInItsPlace =
      query === sought.username ? place === 0 : place >= 0 || profiles.length === PAGE_SIZE;
    check(
      profiles.every((found) => matches(found, query)) &&
        (viewer.blocked.has(sought) ? place === -1 : isInItsPlace),
      `${query}: ${body}`,
    );
  };
}
