// A large site with an organiser, groups, and something in each of the console's lists. Two servers run on it.
import { OPERATOR } from '../../src/actors/actor.ts';
import { chunksOf } from '../../src/base/lists.ts';
import { AdminClient, TesseraClient } from '../../src/client/index.ts';
import { openDatabase } from '../../src/database/open.ts';
import { changeMember } from '../../src/organising/members/changing.ts';
import { findGroup, setGroups } from '../../src/organising/members/groups.ts';
import { THIS_BUILD } from '../server/builds.ts';
import { makePopulation, type Person } from '../server/population.ts';
import { showProgress } from '../server/progress.ts';
import { type Stage, withStage } from '../server/stage.ts';
import { signEveryoneIn } from '../server/writes.ts';
import { type Kind, withServers } from '../site.ts';

const YEARS = 5;
const CLASS_SIZE = 100;
const PAYERS = 200;
const PEOPLE_PER_COMMIT = 2000;
/** Of each kind: enough for a full page. */
const ROWS_IN_A_LIST = 60;
const ROSTER_SIZE = 5000;
const MORE_THAN_ANY_BALANCE = 2_000_000;

/** A fifth of all members, and so of the payers. */
export const LARGE_GROUP = 'Year 1';
export const SMALL_GROUP = 'Class 2';

export interface School {
  stage: Stage;
  ports: number[];
  /** Signs the organiser in anew, which is also a fresh passkey check. */
  signInOrganiser(): Promise<AdminClient>;
}

const groupsOf = ({ id }: Person): string[] => [
  `Year ${1 + (id % YEARS)}`,
  `Class ${Math.ceil(id / CLASS_SIZE)}`,
];

export function withSchool(
  kind: Kind,
  members: number,
  use: (school: School) => Promise<void>,
): Promise<void> {
  const population = makePopulation({ people: members, payments: members });
  // No page of the console reads friendships, and storing them would take most of the time.
  for (const { friends } of population.people) friends.clear();
  const payers = population.crowd.slice(0, PAYERS);
  const organiser = population.viewers.popular[0] as Person;
  return withStage(kind, { build: THIS_BUILD, population, payers }, async (stage) => {
    await organise(stage, organiser);
    await withServers(stage.url, 2, async (ports) => {
      const [port = 0] = ports;
      const device = new Map([...stage.scene.devices].filter(([person]) => person === organiser));
      const signInOrganiser = async () =>
        new AdminClient(clientOn(port, (await signEveryoneIn(port, device))(organiser)));
      await fillLists(stage, port, await signInOrganiser());
      await use({ stage, ports, signInOrganiser });
    });
  });
}

function clientOn(port: number, { cookie = '' }: Record<string, string>): TesseraClient {
  return new TesseraClient({
    baseUrl: `http://127.0.0.1:${port}`,
    fetch: (url, request) => fetch(url, { ...request, headers: { ...request?.headers, cookie } }),
  });
}

/** A group's first member goes the usual way, which makes the group. The others are stored in bulk. */
async function organise({ url, scene }: Stage, organiser: Person): Promise<void> {
  showProgress('Storing groups');
  const database = await openDatabase(url);
  const groupIds = new Map<string, number>();
  try {
    await changeMember(database, OPERATOR, organiser.id, { role: 'organiser' });
    for (const people of chunksOf(scene.population.people, PEOPLE_PER_COMMIT))
      await database.transaction(async (transaction) => {
        const rows = [];
        for (const person of people) {
          const names = groupsOf(person);
          if (names.every((name) => groupIds.has(name))) {
            rows.push(...names.map((name) => ({ user_id: person.id, group_id: Number(groupIds.get(name)) })));
            continue;
          }
          await setGroups(transaction, person.id, names);
          for (const name of names)
            groupIds.set(name, Number((await findGroup(transaction.queries, name))?.id));
        }
        await transaction.insertRows('group_members', rows);
      });
    await database.longTransaction(({ queries, dialect }) =>
      dialect.bulk.refreshStatistics(queries, ['member_groups', 'group_members']),
    );
  } finally {
    await database.close();
  }
}

async function fillLists({ scene }: Stage, port: number, admin: AdminClient): Promise<void> {
  showProgress("Filling the console's lists");
  const { population, payers, headersOf, answeredIds } = scene;
  await admin.updateSettings({ oversight: true });
  for (const [place, { id }] of population.crowd.slice(-ROWS_IN_A_LIST).entries()) {
    const payer = clientOn(port, headersOf(payers[place] as Person));
    const payment = await payer.createTransaction({ targetID: id, amount: 1, note: 'Lunch' });
    answeredIds.add(payment.id);
    await payer.report({ transactionID: payment.id });
    await admin.charge({ userIDs: [id], amount: MORE_THAN_ANY_BALANCE, note: 'A fine' });
    await admin.updateMember(id, { suspended: true });
  }
  const newcomers = population.people.slice(0, ROSTER_SIZE).map(({ name }) => `${name},Newcomers`);
  await admin.importRoster({ text: ['Name,Group', ...newcomers].join('\n') });
}
