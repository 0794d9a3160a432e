import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFailed, test } from 'vitest';
import { runTesseraMeanwhile } from '../support/built-server.ts';
import { INSTALLED_KINDS } from '../support/databases/kinds.ts';
import { seededNumbers } from '../support/seeded.ts';
import { PATIENTLY } from '../support/waiting.ts';
import { readBooks, readDueOrders } from './support/books.ts';
import { startCluster } from './support/cluster.ts';
import { Faults } from './support/faults.ts';
import {
  expectBalancesToMatch,
  expectNoticesToMatch,
  expectTransactionsToMatch,
} from './support/payment-checks.ts';
import { payOrAsk } from './support/payment-workload.ts';
import {
  expectRefundsWithinPayments,
  expectSalesWithinStock,
  expectSpendingWithinLimit,
  expectTokensWithinLimits,
} from './support/race-checks.ts';
import { overRefund, overspendToken, SpenderWorkload, sellOut } from './support/race-workloads.ts';
import { setScene } from './support/scene.ts';
import { effectsOfRuns, expectRunsToMatch } from './support/schedule-checks.ts';
import { ScheduleWorkload } from './support/schedule-workload.ts';
import {
  expectOperationsToMatch,
  expectOversightToMatch,
  expectReversalsToMatch,
} from './support/staff-checks.ts';
import { StaffWorkload } from './support/staff-workload.ts';
import { expectWebhooksDelivered } from './support/webhook-checks.ts';
import { WebhookWorkload } from './support/webhook-workload.ts';

const SEED = Number(process.env.FAULT_SEED ?? 1);
const FAULTS = Number(process.env.FAULT_COUNT ?? 10);
const PAYING_WORKERS = 8;
const STAFF_WORKERS = 2;
const WEBHOOK_OWNERS = 2;
/** Early in a long run too, while the organiser's passkey check is still fresh. */
const FAULTS_BEFORE_OVERSIGHT = Math.min(4, FAULTS - 1);
const RACE_REFUSALS = [
  'insufficient_funds',
  'out_of_stock',
  'already_refunded',
  'spender_limit',
  'token_limit',
];

test.each(['sqlite', ...INSTALLED_KINDS])(
  `%s: nothing is lost, doubled or overdrawn in ${FAULTS} faults, seed ${SEED}`,
  async (kind) => {
    const webhooks = await WebhookWorkload.start();
    const cluster = await startCluster(kind, webhooks.host);
    const { url } = cluster.database;
    const scene = await setScene(cluster);
    const { people, organiser, trader, calls, attempts } = scene;
    const staff = new StaffWorkload(scene);
    const schedules = new ScheduleWorkload(scene);
    const spender = new SpenderWorkload(scene);
    await webhooks.prepare(cluster, people.slice(0, WEBHOOK_OWNERS));
    await spender.prepare();
    const below = seededNumbers(SEED);
    const workers = [
      ...Array(PAYING_WORKERS).fill((below) => payOrAsk(scene, below)),
      ...Array(STAFF_WORKERS).fill((below) => staff.work(below)),
      (below) => schedules.work(below),
      (below) => spender.work(below),
      (below) => sellOut(scene, below),
      (below) => overRefund(scene, below),
      (below) => overspendToken(scene, below),
    ];
    const faults = new Faults(cluster, calls, below);
    onTestFailed(() => {
      const logs = cluster.everyNode.flatMap(({ server }) => server.output().split('\n'));
      const errors = logs.filter((line) => line.includes('"stack"'));
      console.log('Faults so far:', faults.tally, errors.slice(0, 5));
    });

    let isRunning = true;
    const working = workers.map(async (work) => {
      const ownNumbers = seededNumbers(below(2 ** 31));
      while (isRunning) await work(ownNumbers);
    });
    async function injectFaults() {
      await expect.poll(() => webhooks.isHoldingACall, PATIENTLY).toBe(true);
      for (let count = 0; count < FAULTS && isRunning; count++) {
        await sleep(below(150));
        await Promise.all([faults.injectNext(), count === FAULTS_BEFORE_OVERSIGHT && staff.beginOversight()]);
        const before = calls.counts.acknowledged;
        await expect.poll(() => calls.counts.acknowledged, { timeout: 30_000 }).toBeGreaterThan(before + 30);
      }
      await faults.killAmidWhatWasMissed();
      await faults.loseWatchedAnswers();
      isRunning = false;
    }
    await Promise.all([injectFaults(), ...working]).finally(() => {
      isRunning = false;
    });
    await expect.poll(() => readDueOrders(url), { ...PATIENTLY, interval: 200 }).toEqual([]);
    await attempts.settleDoubts();
    await webhooks.drain();
    for (const { server } of cluster.everyNode) expect(await server.stop()).toBe(0);

    const books = await readBooks(url);
    const reversals = attempts.all.filter(({ kind }) => kind === 'reversal');
    const runs = effectsOfRuns(books, schedules.orders);
    const operations = [...staff.operations, ...runs.wages];
    expectRunsToMatch(books, schedules.orders);
    expectTransactionsToMatch(books, [...attempts.all, ...runs.payments]);
    expectNoticesToMatch(books);
    expectBalancesToMatch(books, operations, [...people, organiser, trader], spender.account);
    expectOperationsToMatch(books, operations, organiser);
    expectReversalsToMatch(books, reversals);
    expectOversightToMatch(books, attempts.all);
    expectRefundsWithinPayments(books);
    expectSalesWithinStock(books);
    expectSpendingWithinLimit(books, spender);
    expectTokensWithinLimits(books, attempts.all);
    expectWebhooksDelivered(books, webhooks);
    expect(await runTesseraMeanwhile(['audit'], { DATABASE_URL: url })).toMatchObject({ status: 0 });

    // Otherwise the faults missed, and the run shows nothing.
    expect(faults.missed, 'what no server was killed amid').toEqual([]);
    expect(webhooks.killedAmidCount, 'the deliveries that a server was killed amid').toBeGreaterThan(0);
    expect([...calls.refusalCodes]).toEqual(expect.arrayContaining(RACE_REFUSALS));
    const { retried, lostAnswers, unknownOutcomes } = calls.counts;
    expect(Math.min(retried, lostAnswers, kind === 'sqlite' ? 1 : unknownOutcomes)).toBeGreaterThan(0);
    expect(new Set(staff.operations.map(({ action }) => action)).size).toBe(4);
    expect(Math.min(reversals.length, staff.retriedCount)).toBeGreaterThan(0);
    if (process.env.FAULT_COUNT) {
      const stored = Object.entries(books).map(([table, rows]) => [table, rows.length]);
      console.log(kind, Object.fromEntries(stored), calls.counts, faults.tally);
    }
  },
  60_000 + FAULTS * 10_000,
);
