import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { databaseRefusal } from '../../src/api/database-refusals.ts';
import { DatabaseError } from '../../src/database/errors.ts';
import { ERRORS } from '../../src/server/error-codes/index.ts';
import { errorsThrownIn, THROWN_ERRORS } from '../support/thrown-errors.ts';

const LIBRARY_CODES = [...readFileSync('src/webauthn/errors.ts', 'utf8').matchAll(/^ {2}\| '(\w+)'/gm)].map(
  ([, code]) => code,
);

/** No caller receives these: one has hung up, and a study's confederate is run by the server itself. */
const NEVER_SENT = [
  '400 caller_gone in src/api/heavy-reads.ts',
  '409 cue_ended in src/studies/confederates/cue-ends.ts',
  '403 account_suspended in src/studies/confederates/cue-ends.ts',
];

const written = THROWN_ERRORS.filter(({ status, code }) => status && code);

test('each code is declared once', () => {
  const codes = ERRORS.map(({ code }) => code);
  expect(codes).toEqual([...new Set(codes)]);
});

test('wherever a code is thrown, it is declared and has its declared status', () => {
  const statuses = new Map([
    ...LIBRARY_CODES.map((code) => [code, code.startsWith('malformed_') ? 400 : 401] as const),
    ...ERRORS.map(({ code, status }) => [code, status] as const),
  ]);
  const undeclared = written
    .filter(({ status, code }) => statuses.get(code) !== status)
    .map(({ status, code, file }) => `${status} ${code} in ${file}`);
  expect(undeclared.sort()).toEqual(NEVER_SENT.toSorted());
});

test('each declared code is thrown somewhere with its status', () => {
  const thrown = [...written, databaseRefusal(new DatabaseError('unavailable', 'Down.'), false)];
  const unused = ERRORS.filter(
    ({ code, status }) => !thrown.some((error) => error.code === code && error.status === status),
  );
  expect(unused).toEqual([]);
});

// The tests above cannot read a computed status or code, so a new place should write both out.
test('only a few known places compute a status or a code', () => {
  const files = THROWN_ERRORS.filter((error) => !written.includes(error)).map(({ file }) => file);
  expect([...new Set(files)].sort()).toEqual([
    'src/accounts/fastify/plugin.ts',
    'src/accounts/passkeys/signed-texts.ts',
    'src/accounts/refusals.ts',
    'src/api/database-refusals.ts',
    'src/api/errors.ts',
  ]);
});

test.each([
  ["throw new ApiError(\n409,\n'a', 'A.');", { status: 409, code: 'a' }],
  ["throw new TooManyTries('a', 'A.', 1);", { status: 429, code: 'a' }],
  ["throw notFoundInAccount('thing', 'a');", { status: 404, code: 'a' }],
  ["class A extends ApiError { constructor() { super(403, 'a', 'A.'); } }", { status: 403, code: 'a' }],
  ["throw new ApiError(400, code, 'A.');", { status: 400, code: undefined }],
])('the error in %j is found', (source, error) => {
  expect(errorsThrownIn(source)).toEqual([error]);
});
