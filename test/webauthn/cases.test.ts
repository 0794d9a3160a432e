import { describe, expect, test } from 'vitest';
import * as library from '../../src/webauthn/index.ts';
import { CASES, matcherOf } from '../cases/index.ts';
import { caseRunner } from '../support/run-case.ts';

const runCase = caseRunner(library);

describe.each(Object.entries(CASES))('%s', (_topic, cases) => {
  test.each(cases.map((given) => [given.name, given]))('%s', async (_name, given) => {
    const answer = await runCase(given);
    expect(answer, answer.message ?? answer.crash).toMatchObject(matcherOf(given));
  });
});
