import { describe, expect, test } from 'vitest';
import { ceremonyRows } from '../../src/studies/results/ceremonies.ts';
import { pairUp } from '../../src/studies/results/pairing.ts';
import { seededNumbers } from '../support/seeded.ts';

const DAY_MS = 86_400_000;
const hashOf = (challenge?: string) => (challenge ? Buffer.from(challenge) : null);
let lastId = 0;

function prompt(outcome: string, endedAtMs: number, { challenge, ...more } = {}) {
  const duration_ms = more.duration_ms ?? 500;
  return {
    id: ++lastId,
    challenge_hash: hashOf(challenge),
    ceremony: 'sign_in',
    method: 'button',
    outcome,
    shown_at_ms: endedAtMs - duration_ms,
    duration_ms,
    ...more,
  };
}

/** Its `provider` tells it from the others. */
function verdict(provider: string, answered_at_ms: number, { challenge = provider, ...more } = {}) {
  const challenge_hash = hashOf(challenge);
  return {
    id: ++lastId,
    challenge_hash,
    ceremony: 'sign_in',
    refusal: null,
    provider,
    answered_at_ms,
    ...more,
  };
}
const refusal = (provider: string, atMs: number, more = {}) =>
  verdict(provider, atMs, { refusal: 'bad_signature', ...more });

const rowsOf = (prompts, verdicts) => ceremonyRows({ participant: 'P', arm: 'A' }, prompts, verdicts);
const summaryOf = (prompts, verdicts) =>
  rowsOf(prompts, verdicts).map(
    ({ reported, outcome, provider }) => `${reported ? outcome : 'unreported'} ${provider}`,
  );

test("a row has the client's report and the server's verdict", () => {
  const reported = prompt('success', 9000, {
    challenge: 'one',
    method: 'autofill',
    device: 'Safari on iOS',
    capabilities: '{"webauthn":true,"hybridTransport":false}',
  });
  const facts = { attachment: 'platform', is_synced: 1, is_user_verified: 0, duration_ms: 700 };
  expect(rowsOf([reported], [verdict('one', 9100, facts)])).toEqual([
    {
      participant: 'P',
      arm: 'A',
      number: 1,
      ceremony: 'sign_in',
      attempt: 1,
      method: 'autofill',
      outcome: 'success',
      succeeded: true,
      durationMs: 500,
      shownAt: '1970-01-01T00:00:08.500Z',
      errorName: null,
      reported: true,
      verdict: 'accepted',
      refusal: null,
      answeredAt: '1970-01-01T00:00:09.100Z',
      serverDurationMs: 700,
      provider: 'one',
      attachment: 'platform',
      synced: true,
      userVerified: false,
      device: 'Safari on iOS',
      webauthn: true,
      conditionalGet: null,
      userVerifyingPlatformAuthenticator: null,
      hybridTransport: false,
      passkeyPlatformAuthenticator: null,
    },
  ]);
});

test('a refused answer never counts as a success, and a verdict without a report is a row', () => {
  const rows = rowsOf(
    [prompt('success', 1000, { challenge: 'a' })],
    [refusal('a', 1000), refusal('b', 2000), verdict('c', 3000)],
  );
  expect(rows).toMatchObject([
    { outcome: 'success', verdict: 'refused', refusal: 'bad_signature', succeeded: false, method: 'button' },
    { outcome: 'error', verdict: 'refused', succeeded: false, method: null, reported: false },
    { outcome: 'success', verdict: 'accepted', succeeded: true, durationMs: null, shownAt: null },
  ]);
});

test('attempts count within a ceremony, and start again after a success', () => {
  const prompts = [
    prompt('cancelled', 1000),
    prompt('timeout', 2000, { ceremony: 'passkey_added' }),
    prompt('success', 3000, { challenge: 'a' }),
    prompt('success', 4000, { challenge: 'b' }),
    prompt('abandoned', 5000),
  ];
  const rows = rowsOf(prompts, [refusal('a', 3000), verdict('b', 4000)]);
  expect(rows.map(({ number, attempt }) => [number, attempt])).toEqual([
    [1, 1],
    [2, 1],
    [3, 2],
    [4, 3],
    [5, 1],
  ]);
});

describe('with a challenge', () => {
  test('it decides, however near another verdict is', () => {
    const prompts = [
      prompt('success', 1000, { challenge: 'far' }),
      prompt('success', 2000, { challenge: 'lost' }),
    ];
    expect(summaryOf(prompts, [verdict('near', 1001), verdict('far', DAY_MS)])).toEqual([
      'success far',
      'unreported near',
      'success null',
    ]);
  });

  test('an answer that is sent twice is a second row', () => {
    const verdicts = [verdict('a', 1000), refusal('again', 1001, { challenge: 'a' })];
    expect(summaryOf([prompt('success', 1000, { challenge: 'a' })], verdicts)).toEqual([
      'success a',
      'unreported again',
    ]);
  });

  test('a tab that was closed after its answer left has not abandoned the prompt', () => {
    const opened = prompt('abandoned', 1000, { challenge: 'a', duration_ms: 0 });
    expect(rowsOf([opened], [verdict('a', 4000)])).toMatchObject([
      { outcome: 'success', succeeded: true, method: 'button', durationMs: null },
    ]);
  });
});

describe('without a challenge', () => {
  test.each([
    ['before', -30],
    ['with', 0],
    ['after', 30],
    ['long after', 900],
  ])('a report that comes %s its answer makes one row', (_when, lagMs) => {
    const prompts = [prompt('success', 1000 + lagMs), prompt('success', 2000 + lagMs)];
    expect(summaryOf(prompts, [verdict('a', 1000), verdict('b', 2000)])).toEqual(['success a', 'success b']);
  });

  test('reports that are sent together, a day later, keep their order', () => {
    const prompts = ['cancelled', 'success', 'error', 'success'].map((outcome, place) =>
      prompt(outcome, DAY_MS, { duration_ms: 1000 * place }),
    );
    expect(summaryOf(prompts, [refusal('a', 1000), refusal('b', 2000), verdict('c', 3000)])).toEqual([
      'cancelled null',
      'success a',
      'error b',
      'success c',
    ]);
  });

  test('the nearest gets the verdict, when one side has lost something', () => {
    expect(summaryOf([prompt('success', 1000), prompt('success', 9000)], [verdict('a', 9050)])).toEqual([
      'success null',
      'success a',
    ]);
    expect(summaryOf([prompt('success', 9000)], [verdict('a', 1000), verdict('b', 9050)])).toEqual([
      'unreported a',
      'success b',
    ]);
  });

  test('a prompt that gave no answer takes no verdict, and an error no acceptance', () => {
    const outcomes = ['cancelled', 'timeout', 'abandoned', 'unsupported', 'error'];
    expect(
      summaryOf(
        outcomes.map((outcome) => prompt(outcome, 1000)),
        [verdict('a', 1001)],
      ),
    ).toEqual([...outcomes.map((outcome) => `${outcome} null`), 'unreported a']);
  });

  test('a verdict of another ceremony, or of the next day, is its own row', () => {
    const verdicts = [verdict('a', 1001, { ceremony: 'sign_up' }), verdict('b', DAY_MS)];
    expect(summaryOf([prompt('success', 1000)], verdicts)).toEqual([
      'success null',
      'unreported a',
      'unreported b',
    ]);
  });
});

test('whatever is recorded, each prompt and each verdict is in exactly one pair', () => {
  const next = seededNumbers(23);
  const pick = (...choices) => choices[next(choices.length)];
  const varied = () => ({ challenge: pick('', '', 'a', 'b', 'c'), ceremony: pick('sign_in', 'sign_up') });
  const idsOf = (records) => records.flatMap((record) => record?.id ?? []).sort();
  for (let run = 0; run < 200; run++) {
    const prompts = Array.from({ length: next(8) }, () =>
      prompt(pick('success', 'success', 'error', 'abandoned'), next(5) * pick(1, 500_000), varied()),
    );
    const verdicts = Array.from({ length: next(8) }, () =>
      pick(verdict, refusal)('v', next(5) * pick(1, 500_000), varied()),
    );
    const pairs = pairUp(prompts, verdicts);
    expect(idsOf(pairs.map((pair) => pair.prompt))).toEqual(idsOf(prompts));
    expect(idsOf(pairs.map((pair) => pair.verdict))).toEqual(idsOf(verdicts));
    expect(pairUp(prompts.toReversed(), verdicts.toReversed())).toEqual(pairs);
  }
});
