// Decides who on a roster already has a card. docs/reference/rosters.md has these rules in words.
import type { EarlierCard, EarlierCards } from './earlier-cards.ts';
import type { Listed } from './listed.ts';

export interface Matches {
  cardOf: Map<Listed, EarlierCard>;
  /** The earlier roster that this one repeats, if any. */
  listId: number | undefined;
}

/** What is compared of a person and of a card. */
interface Traits {
  username: string | null;
  name: string;
  looseName: string;
  group: string;
}

interface Rule {
  /** A person and a card match if they have the same key. */
  keyOf(traits: Traits): string | null;
  isForPerson?(traits: Traits): boolean;
  isForCard?(card: EarlierCard): boolean;
}

export function matchCards(people: readonly Listed[], { cards, listSizes }: EarlierCards): Matches {
  const unmatched = new Map(people.map((person) => [person, traitsOfPerson(person)]));
  const free = new Map(cards.map((card) => [card, traitsOfCard(card)]));
  const cardOf = new Map<Listed, EarlierCard>();
  const apply = (rule: Rule) => {
    for (const [person, card] of pairUp(unmatched, free, rule)) {
      cardOf.set(person, card);
      unmatched.delete(person);
      free.delete(card);
    }
  };

  apply({ keyOf: ({ username }) => username });
  apply({ keyOf: ({ name, group }) => `${name}\n${group}` });
  apply({ keyOf: ({ name }) => name, isForPerson: ({ group }) => group === '' });

  // Another group or spelling is a correction only if this roster names most of the people of the card's roster.
  const byLooseName: Rule = { keyOf: ({ looseName }) => looseName };
  const named = countByList([...cardOf.values(), ...pairUp(unmatched, free, byLooseName).values()]);
  const isForCard = ({ list_id, group_name }: EarlierCard): boolean => {
    const count = named.get(list_id) ?? 0;
    return 2 * count > (listSizes.get(list_id) ?? 0) && (count > 1 || group_name === null);
  };
  apply({ keyOf: ({ looseName, group }) => `${looseName}\n${group}`, isForCard });
  apply({ ...byLooseName, isForCard });

  const [largest] = [...countByList([...cardOf.values()].filter(isForCard))].sort(
    (left, right) => right[1] - left[1],
  );
  return { cardOf, listId: largest?.[0] ?? undefined };
}

/** Namesakes are paired in order, so each card goes to one person at most. */
function pairUp(
  people: ReadonlyMap<Listed, Traits>,
  cards: ReadonlyMap<EarlierCard, Traits>,
  { keyOf, isForPerson = () => true, isForCard = () => true }: Rule,
): Map<Listed, EarlierCard> {
  const queues = new Map<string, { withUsername: EarlierCard[]; without: EarlierCard[] }>();
  for (const [card, traits] of cards) {
    const key = isForCard(card) ? keyOf(traits) : null;
    if (key === null) continue;
    const queue = queues.get(key) ?? { withUsername: [], without: [] };
    queue[traits.username === null ? 'without' : 'withUsername'].push(card);
    queues.set(key, queue);
  }
  const pairs = new Map<Listed, EarlierCard>();
  for (const [person, traits] of people) {
    const key = isForPerson(traits) ? keyOf(traits) : null;
    const queue = key === null ? undefined : queues.get(key);
    // Namesakes to whom their rosters give different usernames are different people.
    const mayHaveUsername =
      traits.username === null || queue?.withUsername[0]?.listed_username === traits.username;
    const card = queue?.without.shift() ?? (mayHaveUsername ? queue?.withUsername.shift() : undefined);
    if (card) pairs.set(person, card);
  }
  return pairs;
}

function countByList(cards: readonly EarlierCard[]): Map<number | null, number> {
  const counts = new Map<number | null, number>();
  for (const { list_id } of cards) counts.set(list_id, (counts.get(list_id) ?? 0) + 1);
  return counts;
}

const traitsOfPerson = (person: Listed): Traits => ({
  username: person.listedUsername,
  name: `${person.firstName} ${person.lastName ?? ''}`.trim().toLowerCase(),
  looseName: person.nameHash.toString('hex'),
  group: person.group?.toLowerCase() ?? '',
});

const traitsOfCard = (card: EarlierCard): Traits => ({
  username: card.listed_username,
  name: `${card.first_name} ${card.last_name ?? ''}`.trim().toLowerCase(),
  looseName: card.name_hash?.toString('hex') ?? '',
  group: card.group_name?.toLowerCase() ?? '',
});
