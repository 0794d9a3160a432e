// Every read that a page of the console makes, one at a time on an idle server.
import type { AdminClient, MemberQuery } from '../../src/client/index.ts';
import type { Person } from '../server/population.ts';
import { median } from '../server/turns.ts';
import { check } from '../server/writes.ts';
import { LARGE_GROUP, type School, SMALL_GROUP } from './school.ts';

const TURNS = 5;
const ORDERS = ['id', 'newest', 'name', 'richest', 'poorest'] as const;
/** No two have the same midnight, so a server remembers none of their days. */
const TIME_ZONES = ['Europe/London', 'Europe/Berlin', 'Asia/Tokyo', 'Asia/Kolkata', 'America/Chicago'];

/** Gives how many rows or people it found, since an empty answer would be quick and prove nothing. */
type Read = (turn: number) => Promise<number>;

const sizeOf = async (list: Promise<readonly unknown[]>): Promise<number> => (await list).length;

function readsOf(admin: AdminClient, people: readonly Person[], busiest: Person): [string, Read][] {
  const members =
    (query: MemberQuery): Read =>
    async () =>
      (await admin.listMembers(query)).members.length;
  const overview = async (timeZone?: string) => (await admin.getOverview({ timeZone })).membersCount;
  const review =
    (kind: 'grant' | 'reset'): Read =>
    async () =>
      (await admin.reviewOperation({ kind, amount: 5, group: LARGE_GROUP })).count;
  const lastUserID = people[Math.floor(people.length * 0.8)]?.id;
  const filters: [string, MemberQuery][] = [
    ['all', {}],
    ['a later page', { lastUserID }],
    ['large group', { group: LARGE_GROUP }],
    ['small group', { group: SMALL_GROUP }],
    ['staff', { only: 'staff' }],
    ['suspended', { only: 'suspended' }],
    ['overdrawn', { only: 'overdrawn' }],
    ['two letters', { query: 'ma' }],
    ['a full name', { query: busiest.name }],
  ];
  return [
    ['Overview, no day remembered', (turn) => overview(TIME_ZONES[turn])],
    ['Overview, again', () => overview(TIME_ZONES[0])],
    ...ORDERS.flatMap((order) =>
      filters.map(([name, query]): [string, Read] => [
        `Members by ${order}: ${name}`,
        members({ ...query, order }),
      ]),
    ),
    ['Audit', async () => Object.keys(await admin.getAudit()).length],
    ['One member', async () => (await admin.getMember(busiest.id)).id],
    ['Groups', () => sizeOf(admin.listGroups())],
    ['Operations', async () => (await admin.listOperations()).operations.length],
    ['Review of a grant to the large group', review('grant')],
    ['Review of its reset', review('reset')],
    ['Transactions', async () => (await admin.listDisclosed()).data.length],
    [
      "One member's transactions",
      async () => (await admin.listDisclosed({ partyID: busiest.id })).data.length,
    ],
    ['Reports', async () => (await admin.listReports()).reports.length],
    ['Invites', async () => (await admin.listInvites()).invites.length],
    ['Groups of cards', () => sizeOf(admin.listCardGroups())],
    ['All cards', async () => (await admin.listCards()).cards.length],
    ['Log', async () => (await admin.readLog()).entries.length],
    ['Settings', async () => Object.keys(await admin.getSettings()).length],
  ];
}

/** The first turn counts too, since an organiser often makes a read that the server has not made before. */
export async function* measureReads({ stage, signInOrganiser }: School) {
  const { people, crowd } = stage.scene.population;
  for (const [name, read] of readsOf(await signInOrganiser(), people, crowd[0] as Person)) {
    const times: number[] = [];
    for (let turn = 0; turn < TURNS; turn++) {
      const start = performance.now();
      check((await read(turn)) > 0, `"${name}" found nothing`);
      times.push(performance.now() - start);
    }
    yield { name, medianMs: median(times), slowestMs: Math.max(...times) };
  }
}
