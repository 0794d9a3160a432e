// What importing a roster would do for each of its people. It changes nothing.
import type { Queries } from '../../database/dialect.ts';
import { recallCode } from '../invites/codes.ts';
import { findAccountUsernames, findFreeUsernames } from '../invites/free-usernames.ts';
import { isOpen } from '../invites/records.ts';
import { type EarlierCard, findEarlierCards } from './earlier-cards.ts';
import type { Listed } from './listed.ts';
import { matchCards } from './matching.ts';
import type { RosterEntry } from './schemas.ts';

export interface Step {
  person: Listed;
  card: EarlierCard | undefined;
  /** The code of a card that is kept. */
  code: string | null;
  entry: RosterEntry;
}

export interface Plan {
  steps: Step[];
  listId: number | undefined;
}

export async function planImport(queries: Queries, secret: string, people: readonly Listed[]): Promise<Plan> {
  const earlier = await findEarlierCards(queries, people);
  const { cardOf, listId } = matchCards(people, earlier);
  const knownNames = new Set(earlier.cards.map(({ name_hash }) => name_hash?.toString('hex')));
  const steps = people.map((person): Step => {
    const card = cardOf.get(person);
    const code = card && isOpen(card) ? recallCode(secret, card) : null;
    const { line, firstName, lastName, group, wishedUsername, nameHash } = person;
    const entry: RosterEntry = {
      line,
      firstName,
      lastName,
      username: card?.member?.username ?? wishedUsername,
      // An import changes no account, so whoever has joined got the card's group.
      group: card?.member ? card.group_name : (group ?? card?.group_name ?? null),
      status: card?.member ? 'joined' : code ? 'invited' : card ? 'renewed' : 'new',
      hasNamesake: (!card && knownNames.has(nameHash.toString('hex'))) || undefined,
      userID: card?.member?.id,
    };
    return { person, card, code, entry };
  });
  await chooseUsernames(
    queries,
    steps.filter(({ entry }) => entry.status !== 'joined'),
  );
  return { steps, listId };
}

async function chooseUsernames(queries: Queries, steps: readonly Step[]): Promise<void> {
  const taken = await findAccountUsernames(
    queries,
    steps.flatMap(({ card }) => card?.username_key ?? []),
  );
  const wishing: Step[] = [];
  for (const step of steps) {
    const { person, card, code, entry } = step;
    const isStillApt = person.listedUsername
      ? person.listedUsername === card?.listed_username
      : card?.listed_username ||
        (person.firstName === card?.first_name && person.lastName === card.last_name);
    if (isStillApt && card?.username && !taken.has(card.username_key ?? '')) {
      entry.username = card.username;
      if (code) continue;
    }
    wishing.push(step);
  }
  // A username that the roster gives comes before one that is made from a name.
  wishing.sort((left, right) => Number(!left.person.listedUsername) - Number(!right.person.listedUsername));
  const usernames = await findFreeUsernames(
    queries,
    wishing.map(({ entry }) => entry.username),
    new Set(wishing.flatMap(({ card }) => card?.id ?? [])),
  );
  for (const [place, { entry }] of wishing.entries()) entry.username = usernames[place] ?? entry.username;
}
