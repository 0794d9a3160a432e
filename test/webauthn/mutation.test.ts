import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as library from '../../src/webauthn/index.ts';
import { CASES } from '../cases/index.ts';
import { toBytes, toText } from '../support/ceremonies.ts';
import { mutantsOf, SUBJECTS } from '../support/mutation.ts';
import { caseRunner } from '../support/run-case.ts';

const runCase = caseRunner(library);
const UNSIGNED_PARTS = ['framing', 'certificate wrapping', 'unsigned U2F data'];
const seeded = { seed: 11, numRuns: 300, unbiased: true };
const caseNamed = (name) =>
  Object.values(CASES)
    .flat()
    .find((given) => given.name === name);

test.each(SUBJECTS.map((subject) => [subject.name, subject]))(
  '%s: no changed signed byte is accepted',
  async (_name, subject) => {
    const { result: honest } = await runCase(subject);
    expect(honest).toBeDefined();
    for (const mutant of mutantsOf(subject)) {
      const { result, crash } = await runCase(mutant);
      expect(crash, mutant.label).toBeUndefined();
      if (!result || result.attestation?.parts?.some(({ trusted }) => !trusted)) continue;
      expect(UNSIGNED_PARTS, mutant.label).toContain(mutant.part);
      if (mutant.part !== 'unsigned U2F data')
        expect(result.credential, mutant.label).toEqual(honest.credential);
    }
  },
);

test('no changed byte of an App Attest assertion is accepted', async () => {
  const valid = caseNamed('assertion: the build that iOS 27 reports');
  const bytes = toBytes(valid.input.assertion);
  for (const at of bytes.keys()) {
    const assertion = toText(bytes.with(at, bytes[at] ^ (1 << (at % 8))));
    expect(await runCase({ ...valid, input: { ...valid.input, assertion } }), `byte ${at}`).toHaveProperty(
      'code',
    );
  }
});

/** The paths of all members, however deep. */
function pathsIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([name, member]) => [
    [name],
    ...pathsIn(member).map((path) => [name, ...path]),
  ]);
}

const replace = (value, [name, ...rest], by) =>
  Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [name]: rest.length > 0 ? replace(value[name], rest, by) : by,
  });

test.each([
  'a local statement',
  '-7 signs in',
  'attestation: production',
  'assertion: the first',
  'a BLOB that is sound',
  'a revoked certificate',
])('any value in place of any member of "%s" gives a result or a WebAuthnError', async (name) => {
  const valid = caseNamed(name);
  const paths = pathsIn(valid).filter((path) => path.length > 1 && path[0] !== 'outcome');
  const anything = fc.anything({
    maxDepth: 2,
    withBigInt: true,
    withMap: true,
    withTypedArray: true,
    withNullPrototype: true,
    withDate: true,
  });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...paths), anything, async (path, value) => {
      expect((await runCase(replace(valid, path, value))).crash).toBeUndefined();
    }),
    seeded,
  );
});
