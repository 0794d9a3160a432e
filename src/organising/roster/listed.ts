// The people of a roster, with all that can be worked out before the mint is locked.
import { hash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { usernameKey } from '../../accounts/users/usernames.ts';
import type { RosterPerson } from './people.ts';
import { suggestUsername } from './usernames.ts';

const PEOPLE_BETWEEN_PAUSES = 250;

export interface Listed extends RosterPerson {
  listedUsername: string | null;
  wishedUsername: string;
  /** The same whatever the accents, the letter case and the order of the words. */
  nameHash: Buffer;
}

export async function toListed(
  people: readonly RosterPerson[],
  fallbackGroup: string | null,
): Promise<Listed[]> {
  const listed: Listed[] = [];
  for (const [place, person] of people.entries()) {
    if (place % PEOPLE_BETWEEN_PAUSES === 0) await nextTurn();
    const plainName = `${person.firstName} ${person.lastName ?? ''}`
      .normalize('NFKD')
      .replace(/[\u0300-\u036f]/g, '');
    const words = plainName
      .toLowerCase()
      .split(/[\s\p{Pd}]+/u)
      .filter(Boolean);
    listed.push({
      ...person,
      group: person.group ?? fallbackGroup,
      listedUsername: person.username && usernameKey(person.username),
      wishedUsername: person.username ?? suggestUsername(person),
      nameHash: hash('sha256', words.sort().join(' '), 'buffer'),
    });
  }
  return listed;
}
