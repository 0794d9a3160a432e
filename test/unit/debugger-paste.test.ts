import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { decodeResponse } from '../../src/webauthn/index.ts';
import {
  checkPaste,
  keyOfRegistration,
  NO_EXPECTATIONS,
} from '../../web/src/features/debugger/check-paste.ts';
import examples from '../../web/src/features/debugger/examples.json';
import { MAX_PASTE_CHARACTERS, readPaste } from '../../web/src/features/debugger/read-paste.ts';
import { CERTIFIED_FORMATS, flipLast, NOW, registers, root } from '../cases/make.ts';
import { registration, toBytes, toText, withFields } from '../support/ceremonies.ts';

const { assertion } = examples;
const json = JSON.stringify(assertion);
const pretty = JSON.stringify(assertion, null, 2);
const recoded = (recode) => {
  const fields = Object.entries(assertion.response).map(([name, value]) => [name, recode(toBytes(value))]);
  return JSON.stringify({
    ...assertion,
    rawId: recode(toBytes(assertion.id)),
    response: Object.fromEntries(fields),
  });
};
const check = (response, typed = {}, keys = []) =>
  checkPaste(
    typeof response === 'string' ? response : JSON.stringify(response),
    { ...NO_EXPECTATIONS, ...typed },
    keys,
  );
const exampleKeys = [keyOfRegistration(decodeResponse(examples.registration))];

describe('reading', () => {
  test.each(
    Object.entries({
      'a byte-order mark and CRLF': `\ufeff${pretty.replaceAll('\n', '\r\n')}`,
      'no-break spaces': pretty.replaceAll(' ', '\u00a0'),
      'curled quotation marks': json.replace(/"([^"]*)"/g, '“$1”'),
      'a code fence': `\`\`\`json\n${pretty}\n\`\`\``,
      'a log line': `12:00 {worker 1} "POST" body=${json} took 3 ms }`,
      'a curl command': `curl https://example.com --data-raw '${json}'`,
      'a wrapping object': `{"note": "a } in \\"text\\"", "data": {"credential": ${json}}}`,
      'a wrapping named response': `{"response": ${json}}`,
      'a list': `[${json}]`,
      'a string': JSON.stringify(pretty),
      'a string in an object': JSON.stringify({ body: json }),
      'a string in a log line': `body: ${JSON.stringify(json)} done`,
      'a string without its quotation marks': JSON.stringify(json).slice(1, -1),
      'a form': `${new URLSearchParams({ user: 'ada', credential: json })}`,
      'base64 of the whole': btoa(json),
      'lines broken anywhere': json.replace(/.{31}/g, '$&\n'),
      'no inner object': JSON.stringify({ id: assertion.id, ...assertion.response }),
      'padded base64': recoded((bytes) => bytes.toString('base64')),
      Buffers: recoded((bytes) => bytes),
      Uint8Arrays: recoded((bytes) => new Uint8Array(bytes)),
      'signed bytes': recoded((bytes) => [...new Int8Array(bytes)]),
    }),
  )('%s', async (_, text) => {
    expect((await check(text, {}, exampleKeys)).verdict.outcome).toBe('passed');
  });

  test.each([
    ['hello', 'No WebAuthn response'],
    ['{"challenge": "abc"}', 'No WebAuthn response'],
    [json.slice(0, -1), 'cut short'],
    ["{ id: 'abc' }", 'not valid JSON'],
    [`${json}\n${json}`, 'holds 2 responses'],
    [recoded(() => new ArrayBuffer(1)), 'ArrayBuffer'],
    [json.padEnd(MAX_PASTE_CHARACTERS + 1), 'more than 500,000 characters'],
    ['{'.repeat(MAX_PASTE_CHARACTERS), 'cut short'],
    [`{${'"\\'.repeat(200_000)}`, 'cut short'],
    [`${'{"a":'.repeat(50_000)}1${'}'.repeat(50_000)}`, 'No WebAuthn response'],
  ])('text %# is refused with its cause', (text, cause) => {
    expect(() => readPaste(text)).toThrow(cause);
  });

  test('a lone attestation object or client data is decoded, and never passes', async () => {
    const { attestationObject, clientDataJSON } = examples.registration.response;
    const refused = { outcome: 'refused', code: 'malformed_response' };
    expect(await check(attestationObject)).toMatchObject({
      decoded: { attestation: { format: 'packed' } },
      verdict: refused,
    });
    expect(await check(clientDataJSON)).toMatchObject({
      decoded: { clientData: { type: 'webauthn.create' } },
      verdict: refused,
    });
  });
});

describe('verifying', () => {
  test('what was not typed is listed as unchecked', async () => {
    const { response, options } = registration();
    expect(await check(response)).toMatchObject({
      verdict: { outcome: 'passed' },
      unchecked: ['challenge', 'origin', 'RP ID'],
    });
    const typed = {
      challenge: ` "${options.challenge}", `,
      origin: 'https://example.com',
      rpId: 'example.com',
    };
    expect(await check(response, typed)).toMatchObject({ verdict: { outcome: 'passed' }, unchecked: [] });
  });

  test.each([
    [{ challenge: 'AAAA' }, 'refused', 'challenge_mismatch'],
    [{ origin: 'https://example.com' }, 'refused', 'origin_mismatch'],
    [{ rpId: 'login.example.com' }, 'refused', 'rp_id_mismatch'],
    [{ counter: '5' }, 'refused', 'counter_not_increased'],
    [{ origin: 'example.com', rpId: 'example.com' }, 'unjudged', 'invalid_settings'],
    [{ counter: '-1' }, 'unjudged', 'invalid_argument'],
    [{ publicKey: 'AAAA' }, 'unjudged', 'invalid_public_key'],
  ])('expecting %j gives %s, %s', async (typed, outcome, code) => {
    expect((await check(assertion, typed, exampleKeys)).verdict).toMatchObject({ outcome, code });
  });

  test.each([
    [{ flags: { userVerified: false } }, { requiresVerification: true }, {}, 'user_not_verified'],
    [{ flags: { userPresent: false } }, {}, { isConditional: true }, 'user_not_present'],
    [
      { clientData: { crossOrigin: true, topOrigin: 'https://shop.test' } },
      {},
      { allowsFrame: true },
      'cross_origin_not_allowed',
    ],
    [{ rpId: 'related.test' }, { rpId: 'example.com' }, { rpId: 'related.test' }, 'rp_id_mismatch'],
  ])('%j is refused or passes as expected', async (overrides, strict, lenient, code) => {
    const { response } = registration({ overrides });
    expect((await check(response, strict)).verdict.code).toBe(code);
    expect((await check(response, lenient)).verdict.outcome).toBe('passed');
  });

  test('an assertion needs a key, and its signature is checked with it', async () => {
    const { publicKey } = examples.credential;
    expect((await check(assertion)).verdict).toEqual({
      outcome: 'unjudged',
      message: expect.stringContaining('public key'),
    });
    expect((await check(assertion, { publicKey: 'MFkwEwYH' })).verdict.message).toContain('SPKI');
    expect((await check(assertion, { publicKey })).verdict.outcome).toBe('passed');
    const signature = toText(flipLast(toBytes(assertion.response.signature)));
    expect((await check(withFields(assertion, { signature }), { publicKey })).verdict.code).toBe(
      'invalid_signature',
    );
  });

  test("a user handle that is not the owner's is refused, and one that cannot be checked is remarked on", async () => {
    const wrong = withFields(assertion, { userHandle: 'AAAA' });
    const { userHandle } = assertion.response;
    const refusal = { outcome: 'refused', code: 'user_handle_mismatch' };
    const withHandle = [...exampleKeys, { source: 'the example', credential: examples.credential }];
    expect((await check(wrong, {}, withHandle)).verdict).toMatchObject(refusal);
    expect((await check(wrong, { userHandle }, exampleKeys)).verdict).toMatchObject(refusal);
    expect(await check(assertion, {}, withHandle)).toMatchObject({
      verdict: { outcome: 'passed' },
      cautions: [],
    });
    expect((await check(wrong, {}, exampleKeys)).cautions).toEqual([
      expect.stringContaining('The user handle is not checked'),
    ]);
    const twice = withFields(assertion, { userHandle: toText(userHandle) });
    expect(await check(twice, {}, withHandle)).toMatchObject({
      verdict: refusal,
      cautions: [expect.stringContaining('encoded a second time')],
    });
  });

  test.each([
    ['no user handle', withFields(assertion, { userHandle: null })],
    ['user handle has 65 bytes', withFields(assertion, { userHandle: toText(Buffer.alloc(65)) })],
    ['no "rawId" or "type"', { id: assertion.id, response: assertion.response }],
    ['this is base64: "rawId", "signature"', recoded((bytes) => bytes.toString('base64'))],
    ['already shown 1', assertion, 1],
    [
      'The challenge has 3 bytes',
      registration({ overrides: { clientData: { challenge: 'AAAA' } } }).response,
    ],
    [
      'few offer ES384',
      registration({ settings: { algorithms: [-35] }, device: { algorithm: -35 } }).response,
    ],
  ])(
    'what passes here and not at every server is remarked on: %s',
    async (caution, response, counter = 0) => {
      const credential = { ...exampleKeys[0].credential, counter };
      const { verdict, cautions } = await check(response, {}, [{ source: 'known', credential }]);
      expect(verdict.outcome).toBe('passed');
      expect(cautions.join()).toContain(caution);
    },
  );

  test('what it cannot check is not called refused', async () => {
    const { response } = registration({
      overrides: { rpId: 'related.test' },
    });
    expect((await check(response)).verdict).toEqual({
      outcome: 'unjudged',
      message: expect.stringContaining('RP ID'),
    });
    expect((await check(response, { rpId: 'related.test' })).verdict.outcome).toBe('passed');

    // As at a plain http address.
    vi.stubGlobal('crypto', {});
    onTestFinished(() => void vi.unstubAllGlobals());
    expect(await check(examples.registration)).toMatchObject({
      decoded: { ceremony: 'registration' },
      verdict: { outcome: 'unjudged', message: expect.stringContaining('https') },
    });
  });

  test("an app's slim response asks for the RP ID", async () => {
    const { response } = registration({
      device: { origin: `android:apk-key-hash:${'A'.repeat(43)}` },
    }).response;
    expect((await check({ response })).verdict.message).toContain('RP ID');
    expect((await check({ response }, { rpId: 'example.com' })).verdict.outcome).toBe('passed');
  });

  test.each([...CERTIFIED_FORMATS, 'compound'])('%s is trusted only under a typed root', async (format) => {
    const { response } = registers(format, format);
    const time = NOW.slice(0, 16);
    expect((await check(response, { time })).verdict.result.attestation.trusted).toBe(false);
    expect((await check(response, { time, roots: root.pem })).verdict.result.attestation.trusted).toBe(true);
  });
});
