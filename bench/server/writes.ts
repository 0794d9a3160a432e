// The work that changes the database.
import { randomUUID } from 'node:crypto';
import type { Transaction } from '../../src/payments/schemas.ts';
import { Chance } from './chance.ts';
import { cookieIn, type Sender } from './connection.ts';
import { type Call, CONNECTIONS, onEachConnection } from './load.ts';
import type { Deal, Person } from './population.ts';
import type { Devices } from './seed.ts';

export const USER_AGENT =
  'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36';
export const AUDIENCES = ['private', 'private', 'friends', 'friends', 'public'] as const;
const CONTENT = { amount: 1.25, note: 'Lunch at the corner place 🍜' };

export type HeadersOf = (person: Person) => Record<string, string>;

export function check(isRight: boolean, answer: string): void {
  if (!isRight) throw new Error(`A wrong answer: ${answer.slice(0, 1000)}`);
}

/** The challenge and the assertion, from a client with no cookies. Gives the sign-in's. */
async function signIn(connection: Sender, devices: Devices, person: Person): Promise<string> {
  const options = await connection.send('/login/public-key/challenge', {
    headers: { 'user-agent': USER_AGENT },
    json: {},
  });
  const answer = await connection.send('/login/public-key', {
    headers: { 'user-agent': USER_AGENT, cookie: cookieIn(options) },
    json: devices.get(person)?.authenticate(JSON.parse(options.body)),
  });
  check(JSON.parse(answer.body).username === person.username, answer.body);
  return cookieIn(answer);
}

export type SignIn = typeof signIn;

export async function signEveryoneIn(port: number, devices: Devices): Promise<HeadersOf> {
  const cookies = new Map<Person, string>();
  const waiting = [...devices.keys()];
  await onEachConnection([port], async (connection) => {
    for (let person = waiting.pop(); person; person = waiting.pop())
      cookies.set(person, await signIn(connection, devices, person));
  });
  return (person) => ({ 'user-agent': USER_AGENT, cookie: String(cookies.get(person)) });
}

/** Each connection has devices of its own, since two sign-ins at once with one counter would look like a clone. */
export function signingIn(devices: Devices, signInOnce = signIn): Call {
  const chance = new Chance(1);
  const people = [...devices.keys()];
  const each = Math.floor(people.length / CONNECTIONS);
  return async (connection, place) => {
    await signInOnce(connection, devices, people[place * each + chance.below(each)] as Person);
  };
}

/** The same request as a payment's, so that both cost the callers the same. */
export const callingTheEmptyRoute: Call = async (connection) => {
  const { body } = await connection.send('/', {
    headers: {
      'user-agent': USER_AGENT,
      cookie: `tessera_session=${'x'.repeat(43)}`,
      'idempotency-key': randomUUID(),
    },
    json: { targetID: 1000, ...CONTENT, audience: 'friends' },
  });
  check(JSON.parse(body).ok === true, body);
};

/** @param answeredIds Gets the id of each payment. */
export function paying(
  payers: Person[],
  payees: Person[],
  headersOf: HeadersOf,
  answeredIds: Set<number>,
): Call {
  const chance = new Chance(2);
  return async function pay(connection, place) {
    const [payer, payee, audience] = [chance.of(payers), chance.of(payees), chance.of(AUDIENCES)];
    if (payer === payee) return pay(connection, place);
    await makePayment(connection, { actor: payer, target: payee, audience }, headersOf, answeredIds);
  };
}

/** Gives the payment's id, and adds it to `answeredIds`. */
export async function makePayment(
  connection: Sender,
  { actor, target, audience }: Deal,
  headersOf: HeadersOf,
  answeredIds: Set<number>,
): Promise<number> {
  const { body } = await connection.send('/transactions', {
    headers: { ...headersOf(actor), 'idempotency-key': randomUUID() },
    json: { targetID: target.id, ...CONTENT, audience },
  });
  const made: Transaction = JSON.parse(body);
  const isAsSent =
    made.actor.id === actor.id &&
    made.target.id === target.id &&
    made.amount === CONTENT.amount &&
    made.note === CONTENT.note &&
    made.audience === audience;
  check(isAsSent && made.status === 'settled' && !answeredIds.has(made.id), body);
  answeredIds.add(made.id);
  return made.id;
}
