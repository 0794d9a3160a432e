// What is recorded of participants: their clients' prompts, the server's verdicts, their actions and their tasks.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { signedInActor } from '../../src/actors/sign-ins.ts';
import { PooledConnection } from '../../src/database/pooled-connection.ts';
import { RowHeld } from '../../src/payments/commands/batch.ts';
import { CreateTransaction } from '../../src/payments/commands/kinds/create-transaction.ts';
import { runCommands } from '../../src/payments/commands/run.ts';
import { PaymentRecorder } from '../../src/studies/recording/payments.ts';
import { STUDY_LIMITS } from '../../src/studies/terms.ts';
import { faultsAfter, faultsOf } from '../support/audit-faults.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { openAccount } from '../support/shared-accounts.ts';
import { buy, listItem } from '../support/shop.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { makeOrder, runAfterDays, runsOf } from '../support/standing-orders.ts';
import { createStudy, joinAndSignUp, joinedVisitor } from '../support/studies.ts';

const site = await startSite({ logLevel: 'silent' });
const second = await startSite({ databaseUrl: site.databaseUrl });
const organiser = await signUpStaff(site);
const study = await createStudy(organiser);

const NO_PIN = { flags: { userVerified: false } };
const BITWARDEN = { aaguid: 'd548826e-79b4-db40-a3d8-11116f7e8349', synced: true };
const CANCELLED = { ceremony: 'sign_up', method: 'button', outcome: 'cancelled', durationMs: 1200 };

const report = (caller, ...events) => caller.post('/study/events', { events });
const rowOf = ({ participant }) =>
  site.queries
    .selectFrom('study_participants')
    .selectAll()
    .where('pseudonym', '=', participant)
    .executeTakeFirstOrThrow();

/** A participant's rows in the order of their writing, each as a list of these columns. */
async function stored(table, caller, ...columns: string[]) {
  const rows = await site.queries
    .selectFrom(table)
    .selectAll()
    .where('participant_id', '=', (await rowOf(caller)).id)
    .orderBy(table === 'study_ticks' ? 'task' : 'id')
    .execute();
  return rows.map((row) => (columns.length === 1 ? row[columns[0]] : columns.map((column) => row[column])));
}
const verdictsOf = (caller) => stored('study_verdicts', caller, 'ceremony', 'refusal');
const actionsOf = (caller) => stored('study_actions', caller, 'action');

/** Fills a participant's room in a table, but for so many rows. */
async function fill(table, caller, row, left: number) {
  const participant_id = (await rowOf(caller)).id;
  const rows = Array(STUDY_LIMITS.rowsPerParticipant - left).fill({ participant_id, ...row });
  await site.database.transaction(({ insertRows }) => insertRows(table, rows));
}

function breakInsertsInto(table: string) {
  const { executeQuery } = PooledConnection.prototype;
  const spy = vi.spyOn(PooledConnection.prototype, 'executeQuery').mockImplementation(function (query) {
    if (new RegExp(`^insert into .${table}`).test(query.sql))
      return Promise.reject(new Error('The table is broken.'));
    return executeQuery.call(this, query);
  });
  onTestFinished(() => spy.mockRestore());
}

describe('events', () => {
  test("are stored by the server's clock, with only the known capabilities", async () => {
    const visitor = await joinedVisitor(site, study);
    passSeconds(0);
    const capabilities = { conditionalGet: false, webauthn: true, email: 'ada@example.com' };
    await ok(
      report(visitor, {
        ...CANCELLED,
        durationMs: 1200.4,
        ageMs: 300,
        errorName: 'NotAllowedError',
        capabilities,
      }),
    );
    expect(
      await stored('study_prompts', visitor, 'shown_at_ms', 'duration_ms', 'error_name', 'capabilities'),
    ).toEqual([[Date.now() - 1500, 1200, 'NotAllowedError', '{"webauthn":true,"conditionalGet":false}']]);
  });

  test('come from a participant who is signed out, signed in or recovering, and from nobody else', async () => {
    const participant = await joinedVisitor(site, study);
    await ok(report(participant, CANCELLED));
    await participant.signUp(uniqueName());
    await ok(report(participant, CANCELLED));
    const recovering = site.elsewhere(participant);
    await refused(report(recovering, CANCELLED), 403, 'not_participant');
    await ok(recovering.recover((await participant.recoveryCodes())[0]));
    await ok(report(recovering, CANCELLED));

    const [studyCookie] = /tessera_study=[\w-]+/.exec(participant.jar.header.cookie);
    const cookie = `${organiser.jar.header.cookie}; ${studyCookie}`;
    await refused(
      site.visitor().post('/study/events', { events: [CANCELLED] }, { cookie }),
      403,
      'not_participant',
    );
    expect(await stored('study_prompts', participant, 'outcome')).toHaveLength(3);
  });

  test('are refused together if one is invalid', async () => {
    const visitor = await joinedVisitor(site, study);
    const faults = {
      ceremony: 'login',
      method: 'x',
      outcome: 'fine',
      durationMs: -1,
      ageMs: 1e9,
      errorName: 'ada@example.com',
    };
    for (const [field, value] of Object.entries(faults))
      await refused(
        report(visitor, CANCELLED, { ...CANCELLED, [field]: value }),
        400,
        'invalid_field',
        `events.1.${field}`,
      );
    await refused(
      report(visitor, ...Array(STUDY_LIMITS.eventsPerCall + 1).fill(CANCELLED)),
      400,
      'invalid_field',
      'events',
    );
    expect(await stored('study_prompts', visitor, 'outcome')).toEqual([]);
  });

  test('with one challenge leave one row, the real outcome, in whichever order they come', async () => {
    const visitor = await joinedVisitor(site, study);
    const ending = (challenge, outcome, durationMs?) => ({ ...CANCELLED, challenge, outcome, durationMs });
    await ok(
      report(visitor, ending('a', 'abandoned'), ending('a', 'timeout', 9), ending('b', 'abandoned', 7)),
    );
    await ok(
      report(visitor, ending('a', 'success', 1), ending('a', 'abandoned', 20), ending('b', 'abandoned')),
    );
    const racing = [ending('c', 'abandoned'), ending('c', 'cancelled', 3)];
    await Promise.all(
      [visitor, second.admit(visitor)].flatMap((caller) => racing.map((event) => ok(report(caller, event)))),
    );
    expect(await stored('study_prompts', visitor, 'outcome', 'duration_ms')).toEqual([
      ['timeout', 9],
      ['abandoned', 7],
      ['cancelled', 3],
    ]);
  });

  test('are limited by the minute across servers, and in all', async () => {
    const visitor = await joinedVisitor(site, study);
    const { eventsPerCall, eventsPerMinute } = STUDY_LIMITS;
    await ok(report(visitor, { ...CANCELLED, challenge: 'open', outcome: 'abandoned' }));
    const old = {
      ceremony: 'sign_in',
      method: 'button',
      outcome: 'error',
      shown_at_ms: 1,
      reported_at_ms: 1,
    };
    await fill('study_prompts', visitor, old, eventsPerMinute + eventsPerCall + 1);
    passSeconds(60);
    const callers = [visitor, second.admit(visitor)];
    const answers = await Promise.all(
      [...callers, ...callers].map((caller) => report(caller, ...Array(eventsPerCall).fill(CANCELLED))),
    );
    expect(countStatuses(answers)).toEqual({ 200: 3, 429: 1 });
    expect((await refused(report(visitor, CANCELLED), 429, 'rate_limited')).headers.get('retry-after')).toBe(
      '60',
    );
    passSeconds(60);
    await ok(report(visitor, ...Array(eventsPerCall).fill(CANCELLED)));
    await refused(report(visitor, CANCELLED), 409, 'too_many_events', 'events');
    await ok(report(visitor, { ...CANCELLED, challenge: 'open' }));
    expect((await stored('study_prompts', visitor, 'outcome'))[0]).toBe('cancelled');
  });

  test('keep no shared sign-in going', async () => {
    const participant = await (await joinedVisitor(site, study)).signUp(uniqueName(), { shared: true });
    passSeconds(600);
    await ok(report(participant, CANCELLED));
    expect((await ok(participant.get('/site'))).sharedSecondsLeft).toBeLessThanOrEqual(300);
  });
});

describe('verdicts', () => {
  test('cover all five ceremonies, accepted and refused, each with its provider and attachment', async () => {
    const ada = await joinedVisitor(site, study, {}, BITWARDEN);
    await ada.finish(ada.newDevice(BITWARDEN).register(await ada.signUpOptions(uniqueName()), NO_PIN));
    await ada.signUp(uniqueName());
    await site.elsewhere(ada).signIn(NO_PIN);
    await ok(site.elsewhere(ada).signIn());
    await ada.post(
      '/me/reauthenticate',
      ada.device.authenticate(await ok(ada.post('/me/reauthenticate/challenge')), NO_PIN),
    );
    await ok(ada.reauthenticate());
    await ada.addPasskey(ada.newDevice(BITWARDEN), NO_PIN);
    await ok(ada.addPasskey(ada.newDevice(BITWARDEN)));
    await ada.pay(organiser, 1, {
      assertion: await ada.sign({ targetID: organiser.id, amount: 1, note: 'test' }, NO_PIN),
    });
    await ok(ada.paySigned(organiser, 1));

    const columns = ['ceremony', 'refusal', 'is_user_verified', 'provider', 'attachment', 'is_synced'];
    expect(await stored('study_verdicts', ada, ...columns)).toEqual(
      ['sign_up', 'sign_in', 'reauthentication', 'passkey_added', 'payment_signed'].flatMap((ceremony) => [
        [ceremony, 'user_not_verified', 0, 'Bitwarden', 'platform', 1],
        [ceremony, null, 1, 'Bitwarden', 'platform', 1],
      ]),
    );
  });

  test('name a refusal that follows a good signature, and there is one for each challenge', async () => {
    const ada = await joinedVisitor(site, study);
    const username = uniqueName();
    const late = ada.newDevice().register(await ada.signUpOptions(username));
    await site.signUp(username);
    await ada.finish(late);
    await ada.signUp(uniqueName());

    const wish = { targetID: organiser.id, amount: (await ada.balance()) + 1, note: 'n' };
    const payment = { ...wish, assertion: await ada.sign(wish) };
    const pay = () => ada.post('/transactions', payment, { 'idempotency-key': 'once' });
    await refused(pay(), 400, 'insufficient_funds', 'amount');
    expect((await verdictsOf(ada)).at(-1)).toEqual(['payment_signed', 'insufficient_funds']);
    await ok(organiser.pay(ada, 1));
    await ok(pay());
    await ok(pay());
    await refused(ada.post('/transactions', payment), 403, 'signature_mismatch', 'assertion');
    expect(await verdictsOf(ada)).toEqual([
      ['sign_up', 'username_taken'],
      ['sign_up', null],
      ['payment_signed', null],
    ]);
  });

  test("hold nothing of someone else's passkey, nor of a stranger's forgery", async () => {
    const ada = await joinAndSignUp(site, study, {}, BITWARDEN);
    const stranger = site.elsewhere(ada);
    const forged = ada.device.authenticate(await stranger.signInOptions());
    forged.response.signature = ada.device.authenticate(await stranger.signInOptions()).response.signature;
    expect((await stranger.finish(forged)).status).toBe(401);

    await ok(ada.post('/logout'));
    const notIssued = (device) =>
      ada.finish(device.authenticate({ rpId: 'localhost', challenge: `${uniqueName()}AAAAAAAAAAAAA` }));
    await refused(notIssued(organiser.device), 401, 'unknown_challenge');
    await refused(notIssued(ada.device), 401, 'unknown_challenge');
    const options = await ada.signInOptions();
    await ok(
      report(ada, { ...CANCELLED, ceremony: 'sign_in', outcome: 'abandoned', challenge: options.challenge }),
    );
    await ok(ada.finish(organiser.device.authenticate(options)));

    expect(await stored('study_verdicts', ada, 'refusal', 'provider')).toEqual([
      [null, 'Bitwarden'],
      ['unknown_challenge', 'Bitwarden'],
    ]);
    expect(await stored('study_prompts', ada, 'outcome')).toEqual([]);
  });

  test('that cannot be stored fail no ceremony, and hide no refusal', async () => {
    const ada = await joinedVisitor(site, study);
    breakInsertsInto('study_verdicts');
    await ada.signUp(uniqueName());
    await ok(ada.signIn());
    await ok(ada.paySigned(organiser, 1));
    await refused(ada.signIn(NO_PIN), 401, 'user_not_verified');
    expect([await verdictsOf(ada), await actionsOf(ada)]).toEqual([[], ['sign_in', 'pay']]);
  });
});

describe('actions', () => {
  test('with money are what the participant does in person, each once', async () => {
    const confederate = { username: uniqueName(), name: 'Sam', answer: 'deny' };
    const ada = await joinAndSignUp(site, await createStudy(organiser, { confederates: [confederate] }));
    const sam = await site.queries
      .selectFrom('users')
      .select('id')
      .where('username', '=', confederate.username)
      .executeTakeFirstOrThrow();
    const bob = await site.signUp();
    for (const _try of [1, 2]) await ok(ada.pay(bob, 1, {}, { 'idempotency-key': 'once' }));
    await refused(ada.pay(bob, 1_000_000), 400, 'insufficient_funds', 'amount');
    await ok(ada.paySigned(sam, 2));
    await ok(ada.answer(await ok(ada.request(bob, 3)), 'cancel'));
    await ok(
      ada.split(
        6,
        [ada, bob, sam].map(({ id }) => ({ targetID: id })),
      ),
    );
    await ok(ada.answer(await ok(bob.request(ada, 5)), 'approve'));
    await ok(ada.answer(await ok(bob.request(ada, 6)), 'deny'));
    await ok(buy(ada, await listItem(bob, { price: 7 })));
    await ok(ada.refund(await ok(bob.pay(ada, 8))));
    await ok((await openAccount(ada, 10)).pay(bob, 9));
    const order = await makeOrder(ada, bob, 11);
    await runAfterDays(site);
    expect(await runsOf(ada, order)).toHaveLength(1);

    expect(await stored('study_actions', ada, 'action', 'amount', 'is_signed', 'with_confederate')).toEqual([
      ['pay', 100, 0, 0],
      ['pay', 200, 1, 1],
      ['request', 300, 0, 0],
      ['request', 400, 0, 1],
      ['approve_request', 500, 0, 0],
      ['deny_request', 600, 0, 0],
      ...[700, 800, 1000, 900].map((amount) => ['pay', amount, 0, 0]),
    ]);
    expect(await stored('study_cues', ada, 'deed')).toEqual(['deny']);
  });

  test('with the account count a recovery as one, and a sign-up as none', async () => {
    const ada = await joinAndSignUp(site, study);
    await ok(ada.addPasskey());
    await ok(ada.reauthenticate());
    await ok(ada.signIn());
    await ok(ada.recover((await ada.recoveryCodes())[0]));
    await ok(ada.addPasskey());
    await ok(ada.pay(organiser, 1));
    expect(await actionsOf(ada)).toEqual(['add_passkey', 'sign_in', 'save_codes', 'recover', 'pay']);
  });

  test('commit with their cause or not at all', async () => {
    const ada = await joinAndSignUp(site, await createStudy(organiser, { tasks: [{ goal: 'pay' }] }));
    const balance = await ada.balance();
    breakInsertsInto('study_ticks');
    expect((await ada.pay(organiser, 1)).status).toBe(500);
    expect([await ada.balance(), await actionsOf(ada)]).toEqual([balance, []]);
  });

  test('and verdicts stop at their limit, while ceremonies and tasks go on', async () => {
    const ada = await joinAndSignUp(site, await createStudy(organiser, { tasks: [{ goal: 'sign_in' }] }));
    await fill('study_actions', ada, { action: 'pay', created_at: 1 }, 0);
    await fill('study_verdicts', ada, { ceremony: 'sign_in', answered_at_ms: 1 }, 1);
    await ok(ada.signIn());
    const { rowsPerParticipant } = STUDY_LIMITS;
    expect([(await actionsOf(ada)).length, (await verdictsOf(ada)).length]).toEqual([
      rowsPerParticipant,
      rowsPerParticipant,
    ]);
    expect(await stored('study_ticks', ada, 'task')).toEqual([1]);
  });

  // SQLite has one lock for everything.
  test.skipIf(site.kind === 'sqlite')(
    "of a participant who stays locked hold up nobody else's payment",
    async () => {
      const [held, free] = await Promise.all([1, 2].map(() => joinAndSignUp(site, study)));
      const commands = [];
      for (const payer of [held, free]) {
        const actor = signedInActor({ id: (await payer.sessions())[0].id, userId: payer.id, inStudy: true });
        commands.push(CreateTransaction.from(actor, { targetID: organiser.id, amount: 1, note: 'n' }));
      }
      const { id } = await rowOf(held);
      const outcomes = await site.database.longTransaction(async ({ queries }) => {
        await queries
          .selectFrom('study_participants')
          .select('id')
          .where('id', '=', id)
          .forUpdate()
          .execute();
        return site.database.pipelinedTransaction((transaction) =>
          runCommands({ ...transaction, wasLockedOut: true }, commands, { Recorder: PaymentRecorder }),
        );
      });
      expect(outcomes).toEqual([expect.any(RowHeld), expect.objectContaining({ status: 'settled' })]);
      expect([await actionsOf(held), await actionsOf(free)]).toEqual([[], ['pay']]);
    },
  );
});

describe('tasks', () => {
  test('are ticked in any order, with their times, and the last completes', async () => {
    const tasks = [{ goal: 'pay' }, { goal: 'save_codes' }, { goal: 'sign_in', afterSeconds: 86_400 }];
    const timedStudy = await createStudy(organiser, { tasks });
    passSeconds(0);
    const ada = await joinAndSignUp(site, timedStudy);
    passSeconds(20);
    await ada.recoveryCodes();
    await ok(ada.signIn());
    passSeconds(30);
    await ok(ada.pay(organiser, 1));
    expect(await rowOf(ada)).toMatchObject({ completed_at: null, completion_code: null });
    const end = passSeconds(86_400);
    await ok(site.elsewhere(ada).signIn());
    expect(await stored('study_ticks', ada, 'seconds_taken')).toEqual([30, 20, 50]);
    const completed = await rowOf(ada);
    expect(completed).toMatchObject({
      completed_at: end,
      completion_code: expect.stringMatching(/^\w{4}-\w{4}$/),
    });
    passSeconds(5);
    await ok(ada.signIn());
    expect(await rowOf(ada)).toEqual(completed);
  });

  test("without any, the sign-up completes, with the study's own code if it has one", async () => {
    const row = await rowOf(
      await joinAndSignUp(site, await createStudy(organiser, { completionCode: 'C0FFEE' })),
    );
    expect(row).toMatchObject({ completed_at: row.signed_up_at, completion_code: 'C0FFEE' });
  });

  test('are ticked and cue confederates exactly once, when everything happens at once on two servers', async () => {
    const steps = [1, 2, 3].map((afterTask) => ({ action: 'befriend', afterTask, delaySeconds: 86_400 }));
    const busyStudy = await createStudy(organiser, {
      tasks: [{ goal: 'pay' }, { goal: 'sign_in' }, { goal: 'pay' }],
      confederates: [{ username: uniqueName(), name: 'Sam', steps }],
    });
    const [ada, bob, leaver] = await Promise.all(
      [1, 2, 3].map(() => joinAndSignUp(site, busyStudy, {}, BITWARDEN)),
    );
    const { id: leaverId } = await rowOf(leaver);
    const doings = [
      [ada, bob],
      [bob, ada],
      [leaver, ada],
    ].flatMap(([one, other]) =>
      [site, second].flatMap((server) => [
        server.admit(one).paySigned(other, 1),
        server.admit(one).pay(other, 1),
        server.elsewhere(one).signIn(),
      ]),
    );
    await Promise.all([...doings, report(ada, CANCELLED), leaver.delete('/study/participant')].map(ok));

    for (const participant of [ada, bob]) {
      expect([(await actionsOf(participant)).length, (await verdictsOf(participant)).length]).toEqual([6, 5]);
      expect(await stored('study_ticks', participant, 'task')).toEqual([1, 2, 3]);
      expect((await stored('study_cues', participant, 'step')).sort()).toEqual([1, 2, 3]);
      expect((await rowOf(participant)).completed_at).not.toBeNull();
    }
    for (const table of [
      'study_verdicts',
      'study_actions',
      'study_ticks',
      'study_cues',
      'study_clients',
    ] as const)
      expect(
        await site.queries.selectFrom(table).selectAll().where('participant_id', '=', leaverId).execute(),
      ).toEqual([]);
  });
});

test('the audit passes, and notices a wrong mark or a leftover record', async () => {
  const ada = await joinAndSignUp(site, study);
  const { id } = await rowOf(ada);
  expect(await faultsOf(site.queries)).toEqual([]);
  expect(await faultsAfter(site, `update sessions set in_study = null where user_id = ${ada.id}`)).toEqual([
    `Account ${ada.id} is a participant's, yet is not held to their arm.`,
  ]);
  expect(await faultsAfter(site, `delete from study_participants where id = ${id}`)).toEqual([
    `Account ${ada.id} is held to an arm, yet is no participant's.`,
    `The table study_clients has a row of participant ${id}, who does not exist.`,
    `The table study_verdicts has a row of participant ${id}, who does not exist.`,
  ]);
});
