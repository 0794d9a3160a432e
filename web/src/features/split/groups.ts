// The groups that can be added to a split at once. Each holds only people whom the viewer can list already.
import type { Person, Profile } from '../../../../src/client/index.ts';
import { sharedAccounts, tessera } from '../../api/client.ts';
import { viewerQuery } from '../../api/queries.ts';
import { t } from '../../lib/language/messages.ts';
import { admin } from '../admin/queries.ts';
import { personOf } from '../shared-accounts/roles.ts';

/** More than a split can ask, so that a group which is too large is noticed and never cut short. */
const MOST_MEMBERS_READ = 100;

export interface Group {
  id: string;
  name: string;
  kind: string;
  readPeople(): Promise<Person[] | 'too_many'>;
}

async function readEarlierSplits(): Promise<Group[]> {
  const groups = new Map<string, Group>();
  for (const { note, transactions } of (await tessera.listSplits()).splits) {
    // A block closes the reactions between its two people, who can then no longer ask each other.
    const people = transactions
      .filter((one) => !one.target.deleted && !one.reactionsClosed)
      .map((one) => one.target);
    const id = people
      .map((person) => person.id)
      .sort()
      .join();
    if (people.length > 1 && note !== '' && !groups.has(id))
      groups.set(id, {
        id,
        name: note,
        kind: t('Earlier split, {count, plural, one {# person} other {# people}}', { count: people.length }),
        readPeople: async () => people,
      });
  }
  return [...groups.values()];
}

async function readSharedAccounts(): Promise<Group[]> {
  return (await sharedAccounts.listAccounts()).accounts.map(({ id, username }) => ({
    id: `account:${id}`,
    name: `@${username}`,
    kind: t('Members of a shared account'),
    readPeople: async () => (await sharedAccounts.listMembers(id)).members.map(personOf),
  }));
}

async function readConsoleGroups(): Promise<Group[]> {
  return (await admin.listGroups()).map(({ name, count }) => ({
    id: `group:${name}`,
    name,
    kind: t('Group of {count, number}', { count }),
    async readPeople() {
      const { members } = await admin.listMembers({ group: name, limit: MOST_MEMBERS_READ });
      return members.length < MOST_MEMBERS_READ ? members.filter(({ suspended }) => !suspended) : 'too_many';
    },
  }));
}

/** Only organisers may know who is in the console's groups. */
export const groupsToSplitWithQuery = ({ id, role }: Profile) =>
  viewerQuery([id, 'groups to split with', role], async () =>
    (
      await Promise.all([
        readEarlierSplits(),
        readSharedAccounts(),
        role === 'organiser' ? readConsoleGroups() : [],
      ])
    ).flat(),
  );
