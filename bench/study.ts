// How a large study's export and results do: their time, and the peak memory of a server that does nothing else.
import { parseArgs } from 'node:util';
import { Unzip, UnzipInflate } from 'fflate';
import { OPERATOR } from '../src/actors/actor.ts';
import { StudiesClient, StudyResultsClient, TesseraClient } from '../src/client/index.ts';
import { openDatabase } from '../src/database/open.ts';
import { changeMember } from '../src/organising/members/changing.ts';
import { STUDY_LIMITS } from '../src/studies/terms.ts';
import { storeParticipants } from '../test/support/stored-participants.ts';
import { describeMachine } from './measure.ts';
import { THIS_BUILD } from './server/builds.ts';
import { type Installation, withServer } from './server/programs.ts';
import { showProgress } from './server/progress.ts';
import { check } from './server/writes.ts';
import { AVAILABLE_KINDS, type Kind, type Payer, signUpMany, withEmptyDatabase } from './site.ts';

const RECORDS = { prompts: 10, actions: 10 };
const TASKS = [{ goal: 'pay' }, { goal: 'add_passkey' }, { goal: 'sign_in' }] as const;
/** Left alone, V8 lets garbage pile up on a large machine. A small heap shows what the server really needs. */
const SMALL_HEAP = ['--max-old-space-size=96', '--max-semi-space-size=4'];

const { values } = parseArgs({
  options: {
    participants: { type: 'string', default: '5000,20000' },
    database: { type: 'string', default: AVAILABLE_KINDS.join() },
  },
});
const sizes = values.participants.split(',').map(Number);
if (!sizes.every((size) => Number.isInteger(size) && size >= 1 && size <= STUDY_LIMITS.participants))
  throw new Error(`--participants takes whole numbers from 1 to ${STUDY_LIMITS.participants}.`);
const kinds = values.database.split(',') as Kind[];
if (!kinds.every((kind) => AVAILABLE_KINDS.includes(kind)))
  throw new Error(`--database takes ${AVAILABLE_KINDS.join(', ')}, not ${JSON.stringify(values.database)}.`);

function printRow(title: string, ...figures: string[]): void {
  showProgress('');
  console.log(title.padEnd(36) + figures.map((figure) => figure.padStart(12)).join(''));
}

function clientOn(port: number, { cookie }: Payer): TesseraClient {
  return new TesseraClient({
    baseUrl: `http://127.0.0.1:${port}`,
    fetch: (url, request) => fetch(url, { ...request, headers: { ...request?.headers, cookie } }),
  });
}

async function storeStudy(site: Installation, size: number): Promise<{ id: number; organiser: Payer }> {
  showProgress(`Storing ${size} participants`);
  const { result } = await withServer(site, async ({ port }) => {
    const organiser = (await signUpMany(port, 1))[0] as Payer;
    const database = await openDatabase(site.url);
    try {
      await changeMember(database, OPERATOR, organiser.id, { role: 'organiser' });
      const design = {
        name: 'Large',
        consent: 'Agreed.',
        arms: [{ name: 'A' }, { name: 'B' }],
        tasks: [...TASKS],
      };
      const { id } = await new StudiesClient(clientOn(port, organiser)).createStudy(design);
      await storeParticipants(database, id, size, RECORDS);
      return { id, organiser };
    } finally {
      await database.close();
    }
  });
  return result;
}

async function checkRowCounts(zip: File, size: number): Promise<void> {
  const lines = new Map<string, number>();
  const unzip = new Unzip((file) => {
    file.ondata = (_error, bytes) =>
      lines.set(file.name, (lines.get(file.name) ?? 0) + bytes.filter((byte) => byte === 0x0a).length);
    file.start();
  });
  unzip.register(UnzipInflate);
  unzip.push(new Uint8Array(await zip.arrayBuffer()), true);
  const each = {
    participants: 1,
    ceremonies: RECORDS.prompts,
    actions: RECORDS.actions,
    tasks: TASKS.length,
  };
  for (const [table, rows] of Object.entries(each))
    check(
      lines.get(`${table}.csv`) === 1 + size * rows,
      `${table}.csv, which should have ${size * rows} rows`,
    );
}

async function measure(site: Installation, size: number): Promise<void> {
  const { id, organiser } = await storeStudy(site, size);
  async function time<T>(
    title: string,
    nodeOptions: string[],
    call: (client: StudyResultsClient) => Promise<T>,
  ): Promise<T> {
    showProgress(title);
    const timed = async ({ port }: { port: number }) => {
      const start = performance.now();
      const answer = await call(new StudyResultsClient(clientOn(port, organiser)));
      return { answer, seconds: (performance.now() - start) / 1000 };
    };
    const { result, peakMegabytes } = await withServer(site, timed, { nodeOptions });
    printRow(title, String(size), result.seconds.toFixed(1), peakMegabytes.toFixed(0));
    return result.answer;
  }
  await time('Nothing', [], async () => {});
  await checkRowCounts(await time('Export', [], (client) => client.downloadExport(id)), size);
  await checkRowCounts(
    await time('Export, with a heap of 96 MB', SMALL_HEAP, (client) => client.downloadExport(id)),
    size,
  );
  const { arms } = await time('Results', [], (client) => client.getResults(id));
  check(
    arms.reduce((sum, { joined }) => sum + joined, 0) === size,
    `the results, which should count ${size}`,
  );
}

console.log(describeMachine());
for (const kind of kinds) {
  printRow(`\n${kind}`, 'people', 'seconds', 'peak MB');
  for (const size of sizes) await withEmptyDatabase(kind, (url) => measure({ build: THIS_BUILD, url }, size));
}
