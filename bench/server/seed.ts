// Stores a population in an empty database. Money goes through the real write path, and the rest in bulk.

import { randomBytes, randomUUID } from 'node:crypto';
import { insertPasskey } from '../../src/accounts/ceremonies/registration.ts';
import { storeTransactionOn } from '../../src/accounts/store/sql-store.ts';
import { actingAs } from '../../src/actors/actor.ts';
import { DAY_SECONDS, nowSeconds } from '../../src/base/time.ts';
import type { Database } from '../../src/database/database.ts';
import type { DatabaseTransaction } from '../../src/database/transaction.ts';
import { searchTermsOf } from '../../src/names/search-terms.ts';
import { sortNameOf } from '../../src/names/sort-name.ts';
import { CreateTransaction } from '../../src/payments/commands/kinds/create-transaction.ts';
import { opening } from '../../src/payments/commands/kinds/opening.ts';
import { runCommands } from '../../src/payments/commands/run.ts';
import { SoftwareAuthenticator } from '../../src/testing/index.ts';
import { RelyingParty } from '../../src/webauthn/index.ts';
import { PAYMENTS_AT_ONE_TIME, type Payment, type Person, type Population } from './population.ts';
import { ORIGIN } from './programs.ts';
import { inSteps } from './progress.ts';

const OPENING_HUNDREDTHS = 100_000_000;
const BATCHES_PER_COMMIT = 80;
const LIKED_ONE_IN = 10;
const COMMENTED_ONE_IN = 40;

export type Devices = Map<Person, SoftwareAuthenticator>;

const relyingParty = new RelyingParty({ id: 'localhost', name: 'Tessera', origins: [ORIGIN] });

/** @param callers Those who get a device that can sign in. */
export async function seed(
  database: Database,
  population: Population,
  callers: Set<Person>,
): Promise<Devices> {
  const { people, payments, startTime } = population;
  const devices: Devices = new Map(
    [...callers].map((caller) => [caller, new SoftwareAuthenticator({ origin: ORIGIN })]),
  );
  const store = <T>(
    title: string,
    items: T[],
    size: number,
    write: (transaction: DatabaseTransaction, some: T[]) => Promise<void>,
  ) =>
    inSteps(`Storing ${title}`, items, size, (some) =>
      database.transaction((transaction) => write(transaction, some)),
    );

  await store('people', people, 1000, async (transaction, some) => {
    await addPeople(transaction, some, devices, startTime);
    await openAccounts(transaction, some, startTime);
  });
  const friendships = people.flatMap(({ id, friends }) =>
    [...friends]
      .filter((friend) => friend.id > id)
      .map((friend) => ({
        user1_id: id,
        user2_id: friend.id,
        relationship: 'friend',
        updated_at: startTime,
      })),
  );
  await store('friendships', friendships, 2000, (transaction, some) => add(transaction, 'friendships', some));
  await store('payments', payments, PAYMENTS_AT_ONE_TIME * BATCHES_PER_COMMIT, async (transaction, some) => {
    for (let start = 0; start < some.length; start += PAYMENTS_AT_ONE_TIME)
      await addPayments(transaction, some.slice(start, start + PAYMENTS_AT_ONE_TIME));
  });
  const blocks = people.flatMap(({ id, blocked }) =>
    [...blocked].map((other) => ({ blocker_id: id, blocked_id: other.id, created_at: startTime })),
  );
  await store('blocks', blocks, 2000, (transaction, some) => add(transaction, 'blocks', some));
  return devices;
}

async function add({ queries, dialect }: DatabaseTransaction, table: string, rows: object[]): Promise<void> {
  if (rows.length > 0) await dialect.insertRows(queries, table, rows);
}

function expectIds(actual: unknown[], due: { id: number }[]): void {
  if (due.some(({ id }, place) => actual[place] !== id)) throw new Error('The database was not empty.');
}

async function addPeople(
  transaction: DatabaseTransaction,
  people: Person[],
  devices: Devices,
  time: number,
): Promise<void> {
  const times = { created_at: time, updated_at: time };
  const users = people.map(({ username, name }) => ({
    username,
    username_key: username,
    name,
    handle: randomBytes(32),
    ...times,
  }));
  expectIds(await transaction.dialect.insertReturningIds(transaction.queries, 'users', users), people);
  await add(
    transaction,
    'profiles',
    people.map(({ id, name }) => ({ user_id: id, sort_name: sortNameOf(name) })),
  );
  await add(
    transaction,
    'search_terms',
    people.flatMap((person) => searchTermsOf({ ...person, displayName: person.name })),
  );

  // Making a key takes half a millisecond, so those who never call get rows that only take up the room.
  const absent = people.filter((person) => !devices.has(person));
  const passkey = {
    algorithm: -7,
    counter: 0,
    transports: '[]',
    aaguid: randomUUID(),
    attestation_format: 'none',
    attestation_type: 'none',
    backup_eligible: 1,
    backed_up: 1,
    ...times,
  };
  await add(
    transaction,
    'passkeys',
    absent.map(({ id }) => ({
      ...passkey,
      user_id: id,
      credential_id: randomBytes(32),
      public_key: randomBytes(77),
    })),
  );
  const session = { created_at: time, verified_at: time, expires_at: nowSeconds() + DAY_SECONDS };
  await add(
    transaction,
    'sessions',
    absent.map(({ id }) => ({ ...session, user_id: id, token_hash: randomBytes(32) })),
  );

  for (const [place, person] of people.entries()) {
    const device = devices.get(person);
    if (!device) continue;
    const options = relyingParty.registrationOptions({
      user: { id: users[place]?.handle.toString('base64url'), name: person.username },
    });
    await insertPasskey(
      storeTransactionOn(transaction),
      person.id,
      await relyingParty.verifyRegistration(device.register(options), options),
    );
  }
}

async function openAccounts(transaction: DatabaseTransaction, people: Person[], time: number): Promise<void> {
  const ids = people.map(({ id }) => id);
  await add(
    transaction,
    'ledger_accounts',
    ids.map((id) => ({ id, balance: 0 })),
  );
  await runCommands(
    transaction,
    ids.map((id) => opening(id, OPENING_HUNDREDTHS)),
    { backdatedTo: time },
  );
}

async function addPayments(transaction: DatabaseTransaction, payments: Payment[]): Promise<void> {
  const commands = payments.map(({ id, actor, target, audience, note }) =>
    CreateTransaction.from(
      actingAs(actor.id),
      { targetID: target.id, amount: (1 + (id % 500)) / 100, note, audience },
      randomUUID(),
    ),
  );
  const outcomes = await runCommands(transaction, commands, { backdatedTo: payments[0]?.time });
  expectIds(
    outcomes.map((outcome) => {
      if (outcome instanceof Error) throw outcome;
      return outcome.id;
    }),
    payments,
  );
  const reactions = (oneIn: number) =>
    payments
      .filter(({ id }) => id % oneIn === 0)
      .map(({ id, target, time }) => ({ transaction_id: id, user_id: target.id, created_at: time }));
  await add(transaction, 'likes', reactions(LIKED_ONE_IN));
  await add(
    transaction,
    'comments',
    reactions(COMMENTED_ONE_IN).map((row) => ({ ...row, text: 'Thank you!' })),
  );
}
