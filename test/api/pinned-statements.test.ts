// What the busiest paths ask of the database. A feature that adds a statement here slows everyone, so think twice.
import { describe, expect, test } from 'vitest';
import { signedInActor } from '../../src/actors/sign-ins.ts';
import { CreateTransaction } from '../../src/payments/commands/kinds/create-transaction.ts';
import { CommandQueue } from '../../src/payments/commands/queue.ts';
import { runCommands } from '../../src/payments/commands/run.ts';
import { ok } from '../support/caller.ts';
import { startSite } from '../support/site.ts';
import { statementsOf } from '../support/statements.ts';

const site = await startSite();
const people = await site.signUpMany(8);
const actors = await Promise.all(
  people.map(async (person) => signedInActor({ id: (await person.sessions())[0].id, userId: person.id })),
);

const TABLES = /(?:from|into|update) [`"]?(?!json_|unnest|generate_|dual)(\w+)/;

/** Such as `insert activity`: what each statement does, and the first table that it names. Sorted. */
async function outlineOf(work) {
  const outline = (await statementsOf(work)).map(
    ({ sql }) => `${/\w+/.exec(sql)[0]} ${TABLES.exec(sql)?.[1] ?? 'ids'}`,
  );
  return outline.sort();
}

const runAsOneBatch = (commands, options = {}) =>
  site.database.pipelinedTransaction(async (transaction) => {
    const outcomes = await runCommands(transaction, commands, options);
    expect(outcomes.map(({ status }) => status)).toEqual(commands.map(() => 'settled'));
  });

const payments = (count) =>
  Array.from({ length: count }, (_, n) => {
    const payment = { targetID: people[(n + 1) % 8].id, amount: 1, note: 'n' };
    return CreateTransaction.from(actors[n % 8], payment, crypto.randomUUID());
  });

const PLAIN = [
  // This locks the accounts, and reads the site's settings on the way.
  'select site_settings',
  'select users',
  'select blocks',
  'select idempotency_keys',
  'select sessions',
  'insert ledger_transfers',
  'insert transactions',
  'insert ledger_entries',
  'update ledger_accounts',
  'insert ledger_hours',
  'insert activity',
  'insert idempotency_keys',
  'insert notifications',
  // PostgreSQL draws the new ids ahead, and MySQL asks how far apart they are.
  ...(site.kind === 'sqlite' ? [] : ['select ids', 'select ids']),
];
const plainAnd = (...more) => [...PLAIN, ...more].sort();

describe('a batch', () => {
  test.each([4, 64])('of %i payments', async (count) => {
    expect(await outlineOf(() => runAsOneBatch(payments(count)))).toEqual(plainAnd());
  });

  test('under a daily limit adds up the day once, and then needs nothing more', async () => {
    const limited = () => outlineOf(() => runAsOneBatch(payments(64), { ceiling: 100_000 }));
    expect(await limited()).toEqual(plainAnd('select ledger_hours', 'select ledger_entries'));
    expect(await limited()).toEqual(plainAnd());
  });

  test('under oversight needs one statement more, for the list that organisers see', async () => {
    const overseen = () => runAsOneBatch(payments(64), { lockedPolicy: { oversight: true } });
    expect(await outlineOf(overseen)).toEqual(plainAnd('insert disclosures'));
  });

  test.each([2, 8])('of %i signed payments', async (count) => {
    const { submit } = CommandQueue.prototype;
    const commands = [];
    let outline: string[];
    // The server verifies the signatures. Its commands are then gathered, so that they are sure to share a batch.
    let release: () => void;
    const allAreIn = new Promise((resolve) => {
      release = resolve;
    });
    CommandQueue.prototype.submit = async function (command) {
      if (commands.push(command) === count) {
        outline = await outlineOf(() => runAsOneBatch(commands));
        release();
      }
      await allAreIn;
      // With the same key, this only repeats the answer.
      return submit.call(this, command);
    };
    try {
      await Promise.all(
        people.slice(0, count).map(async (payer, n) => {
          const payment = { targetID: people[(n + 1) % 8].id, amount: 1, note: 'n' };
          const body = { ...payment, assertion: await payer.sign(payment) };
          await ok(payer.post('/transactions', body, { 'idempotency-key': `signed ${count}` }));
        }),
      );
    } finally {
      CommandQueue.prototype.submit = submit;
    }
    expect(outline).toEqual(
      plainAnd(
        ...['select users', 'select passkeys', 'select challenges'],
        ...['delete challenges', 'update passkeys', 'insert security_events', 'insert receipts'],
      ),
    );
  });
});

test('a page of the friends feed: the first, the next, and one by date', async () => {
  const [viewer, ...friends] = people;
  for (const friend of friends) await viewer.befriend(friend);
  const PAGE = [
    'select sessions',
    'select activity',
    'select activity',
    'select ledger_entries',
    'select users',
  ];
  const pageOf = (query) =>
    outlineOf(async () => expect(await viewer.idsAt(`/transactions?${query}`)).toHaveLength(25));
  const lastId = (await viewer.idsAt('/transactions')).at(-1);
  expect(await pageOf('')).toEqual(PAGE.toSorted());
  expect(await pageOf(`lastTransactionID=${lastId}`)).toEqual([...PAGE, 'select transactions'].sort());
  expect(await pageOf('after=1')).toEqual([...PAGE, 'select ledger_hours'].sort());
});
