import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFailed, test } from 'vitest';
import { openDatabase } from '../../src/database/open.ts';
import { runTesseraMeanwhile, startBuiltServer } from '../support/built-server.ts';
import { Caller, ok } from '../support/caller.ts';
import { INSTALLED_KINDS } from '../support/databases/kinds.ts';
import { startOwnDatabase } from '../support/databases/own-database.ts';
import { StaffWorkload } from '../support/fault-staff-workload.ts';
import { Workload } from '../support/fault-workload.ts';
import { seededNumbers } from '../support/seeded.ts';
import { ORIGIN } from '../support/site.ts';
import { COMMIT, startWire } from '../support/wire.ts';

const SEED = Number(process.env.FAULT_SEED ?? 1);
const FAULTS = Number(process.env.FAULT_COUNT ?? 10);
const WORKERS = 12;
const STAFF_WORKERS = 2;
/** Early in a long run too, while the organiser's passkey check is still fresh. */
const FAULTS_BEFORE_OVERSIGHT = Math.min(4, FAULTS - 1);
const SETUP_CODE = 'a-code-for-the-fault-test';
const WRITE_CALL = /^(POST|PUT) \/(transactions|admin)/;
const NOTICE_TYPES = { grant: 'grant_received', charge: 'charge_made' };

/** Two servers, each with a wire to its callers and, unless it has SQLite inside, one to the database. */
async function startCluster(kind) {
  const database = await startOwnDatabase(kind);
  const startNode = async () => {
    const toDatabase = database.server && (await startWire(database.url));
    const server = await startBuiltServer({
      DATABASE_URL: toDatabase?.url ?? database.url,
      ORIGIN,
      SETUP_CODE,
      RATE_LIMIT: 'off',
      LOG_LEVEL: 'error',
    });
    return { server, toDatabase, fromCallers: await startWire(server.url.replace('localhost', '127.0.0.1')) };
  };
  return { database, nodes: await Promise.all([startNode(), startNode()]) };
}

function faultsFor({ database, nodes }) {
  const everywhere = {
    'kill a server': (node) => node.server.restart('SIGKILL'),
    'kill both servers': () => Promise.all(nodes.map(({ server }) => server.restart('SIGKILL'))),
    'lose an answer': (node) => node.fromCallers.cutAt(WRITE_CALL, 'after'),
    'hang up on a call': (node) => node.fromCallers.cutAt(WRITE_CALL, 'during'),
  };
  if (!database.server) return everywhere;
  return {
    ...everywhere,
    'cut before a commit': (node) => node.toDatabase.cutAt(COMMIT, 'before'),
    'cut during a commit': (node) => node.toDatabase.cutAt(COMMIT, 'during'),
    'cut after a commit': (node) => node.toDatabase.cutAt(COMMIT, 'after'),
    'kill a server at its commit': async (node) => {
      await node.toDatabase.cutAt(COMMIT, 'during');
      await node.server.restart('SIGKILL');
    },
    'cut every connection': () => {
      for (const { toDatabase } of nodes) toDatabase.severAll();
    },
    'kill the database': async () => {
      await database.server.kill();
      await database.server.start();
    },
  };
}

async function readBooks(url) {
  const database = await openDatabase(url, { existing: true });
  const read = (table) => database.untimedQueries.selectFrom(table).selectAll().execute();
  const books = {
    transactions: await read('transactions'),
    accounts: await read('ledger_accounts'),
    notifications: await read('notifications'),
    transfers: await read('ledger_transfers'),
    entries: await read('ledger_entries'),
    operations: await read('mint_operations'),
    log: await read('staff_log'),
  };
  await database.close();
  return books;
}

/** Each is there once, and whole: for each of its people, with their notification, and in the log. */
function expectOperationsToMatch({ transfers, entries, operations, notifications, log }, done, organiser) {
  const membersSide = new Map(
    entries.filter(({ account_id }) => account_id > 0).map((row) => [row.transfer_id, row]),
  );
  const sorted = (rows) => rows.map((row) => row.join()).sort();
  expect(
    sorted(operations.map(({ id, kind, note, people_count }) => [id, kind, note, people_count])),
  ).toEqual(sorted(done.map(({ id, kind, note, userIDs }) => [id, kind, note, userIDs.length])));
  const moves = transfers.filter(({ kind }) => kind !== 'opening' && kind !== 'payment');
  const forEachPerson = (describe) =>
    sorted(done.flatMap((one) => one.userIDs.map((id) => [one.kind, one.note, id, describe(one)])));
  expect(
    sorted(
      moves.map(({ id, kind, note }) => [
        kind,
        note,
        membersSide.get(id).account_id,
        membersSide.get(id).amount,
      ]),
    ),
  ).toEqual(forEachPerson(({ gain }) => gain));
  const moveById = new Map(moves.map((move) => [move.id, move]));
  const told = notifications.filter(({ transfer_id }) => transfer_id !== null);
  expect(
    sorted(
      told.map(({ transfer_id: id, user_id, type }) => [
        moveById.get(id).kind,
        moveById.get(id).note,
        user_id,
        type,
      ]),
    ),
  ).toEqual(forEachPerson(({ action }) => NOTICE_TYPES[action] ?? action));
  const logged = log.flatMap(({ action, by_id, details }) => {
    const { operationID } = JSON.parse(details);
    return operationID ? [[operationID, action, by_id]] : [];
  });
  expect(sorted(logged)).toEqual(sorted(done.map(({ id, action }) => [id, action, organiser.id])));
}

function expectReversalsToMatch({ transactions, notifications, log }, reversals) {
  const byId = new Map(transactions.map((row) => [row.id, row]));
  const ofKind = (rows, column, describe) =>
    rows
      .filter((row) => row[column] === 'payment_reversed')
      .map(describe)
      .sort();
  for (const { acknowledged, original } of reversals)
    expect(byId.get(acknowledged.id).refund_of).toBe(original.acknowledged.id);
  expect(ofKind(log, 'action', ({ details }) => JSON.parse(details).transactionID)).toEqual(
    reversals.map(({ original }) => original.acknowledged.id).sort(),
  );
  expect(ofKind(notifications, 'type', (row) => `${row.transaction_id} to ${row.user_id}`)).toEqual(
    reversals
      .flatMap(({ acknowledged, actorId, targetId }) =>
        [actorId, targetId].map((id) => `${acknowledged.id} to ${id}`),
      )
      .sort(),
  );
}

function expectOversightToMatch({ transactions, log }, attempted) {
  const overseen = new Map(transactions.map(({ note, under_oversight }) => [note, under_oversight === 1]));
  const stored = attempted.filter(({ note }) => overseen.has(note));
  for (const { note, isOverseen, acknowledged } of stored) {
    if (isOverseen !== undefined) expect(overseen.get(note), note).toBe(isOverseen);
    if (acknowledged) expect(overseen.get(note), note).toBe(acknowledged.oversight === true);
  }
  expect(stored.map(({ isOverseen }) => isOverseen)).toEqual(expect.arrayContaining([true, false]));
  expect(log.filter(({ action }) => action === 'settings_changed')).toHaveLength(1);
}

function expectBooksToMatch(books, attempted, operations, people) {
  const { transactions, accounts, notifications, transfers, entries } = books;
  const byNote = new Map(transactions.map((row) => [row.note, row]));
  expect(transactions.length - byNote.size, 'doubled transactions').toBe(0);
  const balances = new Map(people.map(({ id }) => [id, 50_000]));
  for (const { note, actorId, targetId, action, hundredths, assertion, acknowledged, mayBe } of attempted) {
    const row = byNote.get(note);
    byNote.delete(note);
    expect(mayBe, note).toContain(row?.status ?? 'absent');
    if (!row) continue;
    const id = acknowledged?.id ?? row.id;
    expect(row).toMatchObject({ id, actor_id: actorId, target_id: targetId, action, amount: hundredths });
    expect(row.key_fingerprint !== null, 'signed').toBe(assertion !== undefined);
    if (row.status !== 'settled') continue;
    const [from, to] = action === 'pay' ? [actorId, targetId] : [targetId, actorId];
    balances.set(from, balances.get(from) - hundredths).set(to, balances.get(to) + hundredths);
  }
  const answered = transactions.filter(({ action, status }) => action === 'request' && status !== 'pending');
  // Both parties are told of a reversal.
  const reversals = attempted.filter(({ original }) => original);
  expect(notifications.filter(({ transfer_id }) => transfer_id === null)).toHaveLength(
    transactions.length + answered.length + reversals.length,
  );
  for (const { userIDs, gain } of operations)
    for (const id of userIDs) balances.set(id, balances.get(id) + gain);
  const byStaff = new Set(transfers.filter(({ by_id }) => by_id !== null).map(({ id }) => id));
  const debts = entries.filter(
    ({ account_id, amount, balance_after }) => account_id > 0 && amount < 0 && balance_after < 0,
  );
  expect(
    debts.filter(({ transfer_id }) => !byStaff.has(transfer_id)),
    'payments that overdraw',
  ).toEqual([]);
  expect([...byNote.keys()], 'transactions that nobody made').toEqual([]);
  expect(new Map(accounts.filter(({ id }) => id > 0).map(({ id, balance }) => [id, balance]))).toEqual(
    balances,
  );
}

test.each(['sqlite', ...INSTALLED_KINDS])(
  `%s: nothing is lost, doubled or overdrawn in ${FAULTS} faults, seed ${SEED}`,
  async (kind) => {
    const cluster = await startCluster(kind);
    const urls = cluster.nodes.map(({ fromCallers }) => fromCallers.url);
    const people = [];
    for (let n = 0; n < 8; n++)
      people.push(await new Caller(urls[n % 2], { origin: ORIGIN, synced: true }).signUp(`person${n}`));

    const organiser = await new Caller(urls[0], { origin: ORIGIN }).signUp('teacher');
    await ok(organiser.post('/me/organiser', { code: SETUP_CODE }));

    const workload = new Workload(people, urls);
    const staff = new StaffWorkload(workload, organiser, people);
    const below = seededNumbers(SEED);
    const faults = faultsFor(cluster);
    const tally = {};
    onTestFailed(() => {
      const logs = cluster.nodes.flatMap(({ server }) => server.output().split('\n'));
      console.log('Faults so far:', tally, logs.filter((line) => line.includes('"stack"')).slice(0, 5));
    });
    async function injectFaults() {
      // Every kind has its turn before any has a second.
      for (let count = 0, due = []; count < FAULTS; count++) {
        if (due.length === 0) due = Object.keys(faults);
        const [name] = due.splice(below(due.length), 1);
        await sleep(below(150));
        await Promise.all([
          faults[name](cluster.nodes[below(2)]),
          count === FAULTS_BEFORE_OVERSIGHT && staff.beginOversight(),
        ]);
        tally[name] = (tally[name] ?? 0) + 1;
        const before = workload.counts.acknowledged;
        await expect
          .poll(() => workload.counts.acknowledged, { timeout: 30_000 })
          .toBeGreaterThan(before + 30);
      }
      workload.isRunning = false;
    }
    const workers = Array.from({ length: WORKERS }, (_, n) =>
      (n < STAFF_WORKERS ? staff : workload).work(seededNumbers(below(2 ** 31))),
    );
    await Promise.all([injectFaults(), ...workers]).finally(() => {
      workload.isRunning = false;
    });
    for (const { server } of cluster.nodes) expect(await server.stop()).toBe(0);

    const books = await readBooks(cluster.database.url);
    const reversals = workload.attempted.filter(({ original }) => original);
    expectBooksToMatch(books, workload.attempted, staff.operations, [...people, organiser]);
    expectOperationsToMatch(books, staff.operations, organiser);
    expectReversalsToMatch(books, reversals);
    expectOversightToMatch(books, workload.attempted);
    expect(await runTesseraMeanwhile(['audit'], { DATABASE_URL: cluster.database.url })).toMatchObject({
      status: 0,
    });
    // Otherwise the faults missed, and the run shows nothing.
    const { retried, refused, lostAnswers, unknownOutcomes } = workload.counts;
    expect(Math.min(retried, refused, lostAnswers, kind === 'sqlite' ? 1 : unknownOutcomes)).toBeGreaterThan(
      0,
    );
    expect(new Set(staff.operations.map(({ action }) => action)).size).toBe(4);
    expect(Math.min(reversals.length, staff.retriedCount)).toBeGreaterThan(0);
    const stored = {
      transactions: books.transactions.length,
      operations: staff.operations.length,
      reversals: reversals.length,
    };
    if (process.env.FAULT_COUNT)
      console.log(kind, { ...stored, ...workload.counts, staffRetried: staff.retriedCount }, tally);
  },
  60_000 + FAULTS * 10_000,
);
