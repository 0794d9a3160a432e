// Pages word the server's errors by code and parameters, so whatever the server can send needs a wording.
import { readdirSync, readFileSync } from 'node:fs';
import { parseSync } from 'vite';
import { describe, expect, test } from 'vitest';
import { walk } from '../../scripts/messages/sources.ts';
import { describeDevice } from '../../src/accounts/sessions/devices.ts';
import { explainRefusal, PasskeyError } from '../../src/browser/index.ts';
import { TesseraError } from '../../src/client/index.ts';
import { ERRORS } from '../../src/server/error-codes/index.ts';
import { causeOf, faultOfField, loadWording, setMoneyFormat } from '../../web/src/api/errors.ts';
import { explainCeremony, WORDINGS, wordRefusal } from '../../web/src/api/refusals/word-refusal.ts';
import { deviceName } from '../../web/src/features/account/security/device-names.ts';
import { messageIdOf } from '../../web/src/lib/language/message-id.ts';
import { addCatalogue } from '../../web/src/lib/language/messages.ts';
import { THROWN_ERRORS } from '../support/thrown-errors.ts';

const read = (file: string) => readFileSync(file, 'utf8');
const matches = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, found]) => found);

const SOURCES = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => read(`src/${path}`));

/** Only the iOS app and the server itself meet these. */
const NEVER_ON_A_PAGE = ['app_id_mismatch', 'cue_ended', 'caller_gone'];

test('every code has a wording', () => {
  const codes = new Set([...ERRORS, ...THROWN_ERRORS].flatMap(({ code }) => code ?? []));
  expect([...codes]).toEqual(expect.arrayContaining(['body_too_large', 'internal_error', 'shop_off']));
  const unworded = [...codes].filter((code) => !wordRefusal({ code }, String));
  expect(unworded.sort()).toEqual(NEVER_ON_A_PAGE.toSorted());
});

/** The code that each function's `params` are for. */
const CODES_OF_CALLS = {
  invalidField: 'invalid_field',
  unreadable: 'unreadable_roster',
  skip: 'skipped_line',
};

/** Each set of `params` that is written out in a call, with its code where that is written out too. */
function paramsIn(source: string) {
  if (!/withParams|invalidField|unreadable|skip\(/.test(source)) return [];
  return [...walk(parseSync('source.ts', source).program)].flatMap(([node]) => {
    if (node.type !== 'CallExpression') return [];
    const [callee, params] = [node.callee, node.arguments.at(-1)];
    const code =
      callee.property?.name === 'withParams'
        ? callee.object.arguments?.find(({ value }) => /^[a-z_]+$/.test(value ?? '0'))?.value
        : CODES_OF_CALLS[callee.name];
    if (!code || params?.type !== 'ObjectExpression') return [];
    const names = params.properties.map(({ key }) => key?.name);
    const reason = params.properties.find(({ key }) => key?.name === 'reason')?.value;
    const reasons = reason
      ? [reason, reason.consequent, reason.alternate].flatMap((each) => each?.value ?? [])
      : [];
    const actualCode = names.includes('field') ? 'invalid_field' : code;
    return (reason ? reasons.map((each) => `${actualCode}.${each}`) : [actualCode]).map((key) => ({
      key,
      names,
    }));
  });
}

test('every reason has a wording, which needs no parameter that the server leaves out', () => {
  const sent = SOURCES.flatMap(paramsIn);
  expect(sent.length).toBeGreaterThan(120);
  expect(sent.map(({ key }) => key).filter((key) => !WORDINGS.has(key))).toEqual([]);
  const lacking = sent.flatMap(({ key, names }) => {
    const [wording, used] = [WORDINGS.get(key), new Set<string | symbol>()];
    const facts = new Proxy({}, { get: (_facts, name) => used.add(name).size });
    if (typeof wording === 'function') wording(facts, String);
    return [...used].filter((name) => ![...names, 'seconds'].includes(name)).map((name) => [key, name]);
  });
  expect(lacking).toEqual([]);
});

test("a refused passkey has the browser module's English, in every ceremony", () => {
  const unions = read('src/webauthn/errors.ts') + read('src/browser/errors.ts');
  for (const code of [...matches(unions, /^ {2}\| '(\w+)'/gm), ...ERRORS.map(({ code }) => code)])
    for (const purpose of ['sign_up', 'sign_in', 'check', 'signing', 'add_passkey'] as const)
      expect(explainCeremony(code, purpose), `${code} in ${purpose}`).toBe(explainRefusal(code, purpose));
});

test("the words that pages know the server's names and notes by are the server's", () => {
  const known = [
    ...matches(read('web/src/features/transactions/server-notes.ts'), /^ +'\w+: (.+?)':/gm),
    ...matches(read('web/src/features/account/security/device-names.ts'), /^ +'?([A-Z][\w ]+)'?: t\(/gm),
  ];
  expect(known).toEqual(expect.arrayContaining(['Refund', 'Passkey', 'Security key']));
  expect(known.filter((words) => !SOURCES.some((source) => source.includes(`'${words}'`)))).toEqual([]);
});

const refusal = (status: number, code: string, details = {}) =>
  new TesseraError(status, code, 'The note must be English. Try again.', details);

test("English keeps the server's sentence, and of a 503 its cause", () => {
  addCatalogue('en', {});
  expect(causeOf(refusal(400, 'invalid_field'))).toBe('The note must be English. Try again.');
  expect(causeOf(refusal(503, 'overloaded'))).toBe('The note must be English.');
  expect(faultOfField(refusal(400, 'invalid_field', { field: 'note' }))).toBe(
    'This must be English. Try again.',
  );
});

describe('in another language', () => {
  const speak = (translations: Record<string, string>) =>
    addCatalogue(
      'de',
      Object.fromEntries(Object.entries(translations).map(([english, text]) => [messageIdOf(english), text])),
    );

  test('a lost connection needs nothing to be loaded', () => {
    speak({ 'The server could not be reached.': 'Kein Server.' });
    expect(causeOf(refusal(0, 'network_error'))).toBe('Kein Server.');
  });

  test('a refusal is worded by its code, reason and facts', async () => {
    speak({ 'The price is now {price}.': 'Jetzt {price}.', 'This did not work ({code}).': 'Fehler {code}.' });
    setMoneyFormat((credits) => `¤${credits}`);
    await loadWording();
    const tooLong = refusal(400, 'invalid_field', {
      field: 'note',
      params: { reason: 'too_long', max: 280 },
    });
    expect(causeOf(tooLong)).toBe('Note: This must have at most 280 characters.');
    expect(faultOfField(tooLong)).toBe('This must have at most 280 characters.');
    expect(causeOf(refusal(409, 'price_changed', { params: { price: 3 } }))).toBe('Jetzt ¤3.');
    expect(causeOf(refusal(429, 'too_many_guesses', { retryAfterSeconds: 61 }))).toMatch(/in 2 minutes\.$/);
    expect(causeOf(new PasskeyError('busy', 'English.'))).toMatch(/^Another passkey prompt/);
    expect(causeOf(refusal(403, 'not_allowed', { params: { reason: 'new' } }))).toMatch(
      /^You are not allowed/,
    );
    expect(causeOf(refusal(403, 'constructor'))).toBe('Fehler constructor.');
  });

  test.each([
    ['Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0', 'Firefox unter Linux'],
    ['Pay/1 CFNetwork/1490', 'Pay auf Apple'],
    ['Mozilla/5.0', 'Ein Browser'],
    ['curl/8.5.0', 'curl'],
  ])('the device of %s is %s', (userAgent, name) => {
    speak({
      '{program} on {system}': '{program} unter {system}',
      '{program} on an Apple device': '{program} auf Apple',
      'A browser': 'Ein Browser',
    });
    expect(deviceName(describeDevice(userAgent) ?? '')).toBe(name);
  });
});
