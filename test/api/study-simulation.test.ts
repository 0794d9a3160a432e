// Sixty people with known fates go through two arms on two servers. The export and the results must give those figures.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { chunksOf } from '../../src/base/lists.ts';
import { ok } from '../support/caller.ts';
import { seededNumbers } from '../support/seeded.ts';
import { REPORTING_STYLES, SimulatedParticipant } from '../support/simulated-participant.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { createStudy } from '../support/studies.ts';
import { exportedFiles, faultsOf, rowsOf } from '../support/study-data.ts';

/** How many of each arm meet a fate, and its steps. A prompt is its ceremony and how it ends. */
// biome-ignore format: This is a table.
const FATES = [
  { Autofill: 1, Button: 2, steps: [] },
  { Autofill: 1, Button: 1, steps: ['sign_up unsupported'] },
  { Autofill: 1, Button: 3, steps: ['sign_up abandoned'] },
  { Autofill: 1, Button: 2, steps: ['sign_up cancelled', 'sign_up timeout'] },
  { Autofill: 2, Button: 3, steps: ['sign_up success'] },
  { Autofill: 2, Button: 4, steps: ['sign_up cancelled', 'sign_up success', 'pay', 'passkey_added error'] },
  { Autofill: 3, Button: 3, steps: ['sign_up refused', 'sign_up success', 'pay', 'passkey_added success', 'sign_in cancelled'] },
  { Autofill: 5, Button: 4, steps: ['sign_up success', 'pay', 'passkey_added success', 'sign_in timeout', 'sign_in refused', 'sign_in success'] },
  { Autofill: 13, Button: 6, steps: ['sign_up success', 'pay', 'passkey_added success', 'sign_in success'] },
  { Autofill: 1, Button: 2, steps: ['sign_up cancelled', 'sign_up success', 'pay', 'withdraw'] },
];

const site = await startSite();
const servers = [site, await startSite({ databaseUrl: site.databaseUrl })];
const organiser = await signUpStaff(site);
const study = await createStudy(organiser, {
  seed: 23,
  arms: [
    { name: 'Autofill', settings: { autofill: true } },
    { name: 'Button', settings: { autofill: false } },
  ],
  tasks: [{ goal: 'pay' }, { goal: 'add_passkey' }, { goal: 'sign_in' }],
});

const next = seededNumbers(23);
const people = Array.from({ length: 60 }, (_, number) => new SimulatedParticipant(servers, number));
await Promise.all(people.map((person) => person.join(study)));
for (const arm of ['Autofill', 'Button']) {
  const waiting = people.filter((person) => person.arm === arm);
  for (const fate of FATES)
    for (let count = 0; count < fate[arm]; count++) {
      const [person] = waiting.splice(next(waiting.length), 1);
      Object.assign(person, { steps: fate.steps, style: REPORTING_STYLES[count % REPORTING_STYLES.length] });
    }
}
for (const group of chunksOf(people, 12)) await Promise.all(group.map((person) => person.act(organiser)));

const remaining = people.filter(({ steps }) => !steps.includes('withdraw'));
const files = await exportedFiles(organiser, study);
const [participants, ceremonies, actions, tasks, arms] = [
  'participants',
  'ceremonies',
  'actions',
  'tasks',
  'arms',
].map((table) => rowsOf(files[`${table}.csv`]));

/** For each combination of these columns' values, its number of rows in the first arm and in the second. */
function countBy(rows, ...columns: string[]) {
  const counts = {};
  for (const row of rows) {
    const key = columns.map((column) => row[column] || '-').join(' ');
    counts[key] ??= [0, 0];
    counts[key][row.arm === 'Autofill' ? 0 : 1]++;
  }
  return counts;
}

test('everyone who consented and stayed is a participant, with how far they got', () => {
  expect(arms).toMatchObject([
    { arm: 'Autofill', participants: '29', withdrawn: '1', autofill: 'true' },
    { arm: 'Button', participants: '28', withdrawn: '2', autofill: 'false' },
  ]);
  expect(countBy(participants, 'sawPrompt', 'signedUp', 'tasksDone', 'completed')).toEqual({
    'false false 0 false': [2, 3],
    'true false 0 false': [2, 5],
    'true true 0 false': [2, 3],
    'true true 1 false': [2, 4],
    'true true 2 false': [3, 3],
    'true true 3 true': [18, 10],
  });
});

test('the prompts have exactly the known failures', () => {
  expect(countBy(ceremonies, 'ceremony', 'method', 'outcome', 'verdict')).toEqual({
    'sign_up button unsupported -': [1, 1],
    'sign_up button abandoned -': [1, 3],
    'sign_up button cancelled -': [3, 6],
    'sign_up button timeout -': [1, 2],
    'sign_up button success refused': [3, 3],
    'sign_up button success accepted': [25, 20],
    'passkey_added button error -': [2, 4],
    'passkey_added button success accepted': [21, 13],
    'sign_in autofill cancelled -': [3, 0],
    'sign_in autofill timeout -': [5, 0],
    'sign_in autofill success refused': [5, 0],
    'sign_in autofill success accepted': [18, 0],
    'sign_in button cancelled -': [0, 3],
    'sign_in button timeout -': [0, 4],
    'sign_in button success refused': [0, 4],
    'sign_in button success accepted': [0, 10],
  });
  const successes = ceremonies.filter(({ succeeded }) => succeeded === 'true');
  expect(countBy(successes, 'ceremony', 'attempt')).toEqual({
    'sign_up 1': [20, 13],
    'sign_up 2': [5, 7],
    'passkey_added 1': [21, 13],
    'sign_in 1': [13, 6],
    'sign_in 3': [5, 4],
  });
});

test('each person has their own prompts in order, however their client reports them', () => {
  for (const { participant, style, expectedRows } of remaining)
    expect(
      ceremonies.filter((row) => row.participant === participant),
      style,
    ).toMatchObject(expectedRows);
});

test('actions and tasks are those that were really done', () => {
  expect(countBy(actions, 'action', 'amount')).toEqual({
    'pay 12.34': [23, 17],
    'add_passkey -': [21, 13],
    'sign_in -': [18, 10],
  });
  expect(countBy(tasks, 'goal', 'done')).toEqual({
    'pay true': [23, 17],
    'pay false': [6, 11],
    'add_passkey true': [21, 13],
    'add_passkey false': [8, 15],
    'sign_in true': [18, 10],
    'sign_in false': [11, 18],
  });
});

test('the other server gives the same figures as results', async () => {
  const { results } = await ok(servers[1].admit(organiser).get(`/admin/studies/${study.id}/results`));
  const funnels = results.arms.map(({ name, withdrawn, joined, sawPrompt, signedUp, tasks, completed }) => [
    name,
    withdrawn,
    joined,
    ...[sawPrompt, signedUp, ...tasks.map(({ done }) => done), completed].map(({ count }) => count),
  ]);
  expect(funnels).toEqual([
    ['Autofill', 1, 29, 27, 25, 23, 21, 18, 18],
    ['Button', 2, 28, 25, 20, 17, 13, 10, 10],
  ]);
  const durations = remaining
    .flatMap(({ expectedRows }) => expectedRows)
    .filter(({ method, verdict }) => method === 'autofill' && verdict === 'accepted')
    .map(({ durationMs }) => Number(durationMs))
    .sort((a, b) => a - b);
  expect(results.arms[0].ceremonies.find(({ ceremony }) => ceremony === 'sign_in')).toEqual({
    ceremony: 'sign_in',
    method: 'autofill',
    participants: 21,
    outcomes: { success: 23, cancelled: 3, timeout: 5, abandoned: 0, unsupported: 0, error: 0 },
    refused: 5,
    succeeded: {
      count: 18,
      total: 31,
      share: 18 / 31,
      low: expect.closeTo(0.408, 3),
      high: expect.closeTo(0.736, 3),
    },
    durationMs: {
      count: 18,
      median: (durations[8] + durations[9]) / 2,
      low: durations[4],
      high: durations[13],
    },
  });
});

test('the files fit their data package, and hold nothing that identifies anyone', () => {
  expect(faultsOf(files)).toEqual([]);
  const hashesOf = (text: string) =>
    ['hex', 'base64url'].map((form) => createHash('sha256').update(text).digest(form).slice(0, 16));
  const secrets = [
    ...people.flatMap(({ identifiers }) => identifiers).flatMap((text) => [text, ...hashesOf(text)]),
    ...people.filter((person) => !remaining.includes(person)).map(({ participant }) => participant),
    organiser.username,
    study.code,
    '127.0.0.1',
  ];
  const everything = Object.values(files).join('\n');
  expect(people.filter(({ completionCode }) => completionCode)).toHaveLength(28);
  expect(secrets.filter((secret) => everything.includes(secret))).toEqual([]);
});
