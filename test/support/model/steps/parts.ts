// What the steps of the model test share. A step runs on the server and on the model, compares the two, and names its outcome.
import fc from 'fast-check';
import { expect } from 'vitest';

export const PEOPLE = 5;

const NO_TRANSACTION = { id: 0, actor: -1, target: -1, comments: [] };

export const who = fc.nat(PEOPLE - 1);
/** A person, or the shared account that follows them. */
export const anyone = fc.oneof({ weight: 3, arbitrary: who }, { weight: 2, arbitrary: fc.constant(PEOPLE) });
export const audience = fc.constantFrom('private', 'friends', 'public');
export const pick = fc.nat(1000);
export const amount = fc.oneof(fc.integer({ min: 1, max: 9000 }), fc.integer({ min: 20_000, max: 70_000 }));
// Mostly the right person; otherwise anyone.
export const intruder = fc.oneof(
  { weight: 3, arbitrary: fc.constant(undefined) },
  { weight: 1, arbitrary: who },
);

export function comparable({ actor, target, by, dateCreated, dateCompleted, ...rest }) {
  return { ...rest, actor: actor.id, target: target.id, by: by?.id, isCompleted: dateCompleted !== null };
}

export function expectSame(body, expected, caller, model) {
  expected.id ??= body.id;
  expect(comparable(body)).toEqual(model.view(caller.id, expected));
  return `${expected.action} ${expected.status}`;
}

/** Two rounds of steps, each drawn by its weight. */
export function roundsOf(steps) {
  const step = fc.oneof(
    ...Object.entries(steps).map(([type, { weight, fields }]) => ({
      weight,
      arbitrary: fc.record({ type: fc.constant(type), ...fields }),
    })),
  );
  return fc.array(fc.array(step, { minLength: 75, maxLength: 90 }), { minLength: 2, maxLength: 2 });
}

/** @param compare Runs unless the model has refused. */
export function judge({ body }, expected, compare) {
  const refusal = typeof expected === 'string' ? expected : undefined;
  expect(body.code).toBe(refusal);
  return refusal ?? compare(body);
}

export const among = (choices, pick) => choices[pick % choices.length] ?? NO_TRANSACTION;
/** Mostly one that fits, and now and then any. */
export const mostly = (choices, fits, pick) => among(pick % 5 === 0 ? choices : choices.filter(fits), pick);
export const personWith = (people, id) => people.find((person) => person.id === id) ?? people[0];

/** Reactions gather on a few early transactions, so that later blocks and narrowings meet them. */
export function target({ who, pick }, people, model) {
  const caller = people[who];
  const seen = model.transactions.filter(
    (transaction) => pick % 8 === 0 || model.view(caller.id, transaction),
  );
  return { caller, transaction: among(seen.slice(0, 7), pick) };
}
