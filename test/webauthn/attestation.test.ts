import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { TestCertificate } from '../../src/testing/index.ts';
import { BUILT_IN_ROOTS } from '../../src/webauthn/index.ts';
import { codeOf, registration } from '../support/ceremonies.ts';

const AAGUID = '00112233-4455-6677-8899-aabbccddeeff';
const authority = (options = {}) => new TestCertificate({ isAuthority: true, ...options });
const root = authority({ subject: { CN: 'Root' } });
const middle = authority({ issuer: root });
const leaf = (options = {}) => new TestCertificate({ issuer: root, ...options });
const below = (issuer) => [leaf({ issuer }), issuer];
const packed = (attestation, policy = {}, overrides = {}) =>
  registration({
    device: { attestation, aaguid: AAGUID },
    settings: { attestation: { roots: { packed: [authority().pem, root.pem] }, ...policy } },
    overrides,
  }).verify;

describe('self attestation', () => {
  test('verifies, and is not trusted', async () => {
    expect((await packed('self')()).attestation).toEqual({ format: 'packed', type: 'self', trusted: false });
  });

  test.each([
    ['invalid_attestation', { alg: -257 }],
    ['invalid_attestation', { sig: Buffer.alloc(70) }],
    ['malformed_attestation', { alg: 'ES256' }],
    ['malformed_attestation', { sig: 'text' }],
    ['malformed_attestation', { x5c: [] }],
    ['malformed_attestation', { x5c: ['text'] }],
    ['invalid_certificate', { x5c: [Buffer.of(0x30, 0)] }],
  ])('%s, case %#', async (code, statement) => {
    expect(await codeOf(packed('self', {}, { statement }))).toBe(code);
  });
});

describe('with certificates', () => {
  test.each([
    ['one certificate', [leaf({ aaguid: AAGUID })]],
    ['a chain without its root', below(middle)],
    ['a chain with its root', [...below(middle), root]],
    ['a path length that just fits', below(authority({ issuer: root, maxPathLength: 0 }))],
  ])('%s is trusted, and the root is named', async (_name, chain) => {
    const { attestation } = await packed(chain, { requireTrusted: true })();
    expect(attestation).toEqual({ format: 'packed', type: 'basic', trusted: true, root: root.pem });
  });

  test.each([
    ['PEM', Buffer.from(root.pem)],
    ['PEM in UTF-16', Buffer.from(`\ufeff${root.pem}`, 'utf16le')],
    ['DER', root.der],
  ])('a root may be the bytes of a file in %s', async (_name, file) => {
    expect((await packed([leaf()], { roots: { packed: [file] } })()).attestation.root).toBe(root.pem);
  });

  test('the attestation certificate may be the root itself', async () => {
    const pinned = leaf();
    expect((await packed([pinned], { roots: { packed: [pinned.pem] } })()).attestation.root).toBe(pinned.pem);
  });

  const expiredRoot = authority({ notAfter: new Date('2021-01-01') });
  const plainRoot = new TestCertificate();
  test.each([
    ['none', 'none'],
    ['self', 'self'],
    ['an unknown root', below(authority())],
    ["a root that only has a known one's name", below(authority({ subject: { CN: 'Root' } }))],
    ["another format's root", [leaf()], { roots: { tpm: [root.pem] } }],
    ['an expired root', [leaf({ issuer: expiredRoot })], { roots: { packed: [expiredRoot.pem] } }],
    ['a root that is no CA', [leaf({ issuer: plainRoot })], { roots: { packed: [plainRoot.pem] } }],
  ])('%s is untrusted, and refused under requireTrusted', async (_name, attestation, policy = {}) => {
    const result = (await packed(attestation, policy)()).attestation;
    expect(result).toStrictEqual({ format: expect.any(String), type: expect.any(String), trusted: false });
    expect(await codeOf(packed(attestation, { ...policy, requireTrusted: true }))).toBe(
      'untrusted_attestation',
    );
  });

  const shallow = authority({ issuer: root, maxPathLength: 0 });
  const signingOnly = { id: '2.5.29.15', critical: true, value: Buffer.from('03020780', 'hex') };
  const aaguidValue = Buffer.from(`0410${AAGUID.replaceAll('-', '')}`, 'hex');
  const aaguidExtension = { id: '1.3.6.1.4.1.45724.1.1.4', critical: false, value: aaguidValue };
  test.each([
    [/version 3/, [leaf({ version: 2 })]],
    [/country/, [leaf({ subject: { C: 'USA' } })]],
    [/organization/, [leaf({ subject: { O: undefined } })]],
    [/unit/, [leaf({ subject: { OU: 'Other' } })]],
    [/common name/, [leaf({ subject: { CN: undefined } })]],
    [/CA flag/, [leaf({ isAuthority: true })]],
    [/not to be critical/, [leaf({ extensions: [{ ...aaguidExtension, critical: true }] })]],
    [/repeated/, [leaf({ extensions: [aaguidExtension, aaguidExtension] })]],
    [/known critical/, [leaf({ extensions: [{ id: '1.2.3.4', critical: true, value: Buffer.of(5, 0) }] })]],
    [/valid at/, [leaf({ notAfter: new Date('2021-01-01') })]],
    [/valid at/, below(authority({ issuer: root, notBefore: new Date('2100-01-01') }))],
    [/2 is not a CA/, below(leaf())],
    [/2 is not the issuer/, [leaf({ issuer: authority() }), middle]],
    [/2 did not sign/, [leaf({ issuer: authority({ subject: { CN: 'Root' } }) }), root]],
    [/2 may not sign/, below(authority({ issuer: root, extensions: [signingOnly] }))],
    [/3 allows no path/, [...below(authority({ issuer: shallow })), shallow]],
    [/at most 8192 bytes/, [leaf({ subject: { CN: 'x'.repeat(8192) } })]],
    [/at most 8 cert/, [leaf(), ...Array(8).fill(root)]],
  ])('a chain is refused: %s', async (message, chain) => {
    await expect(packed(chain)()).rejects.toMatchObject({
      code: 'invalid_certificate',
      message: expect.stringMatching(message),
    });
  });

  test('the signature, its algorithm and the AAGUID must fit the certificate', async () => {
    expect(await codeOf(packed([leaf()], {}, { statement: { x5c: [leaf().der] } }))).toBe(
      'invalid_attestation',
    );
    expect(await codeOf(packed([leaf({ aaguid: 'ff'.repeat(16) })]))).toBe('invalid_attestation');
    for (const alg of [-257, -35])
      expect(await codeOf(packed([leaf()], {}, { statement: { alg } }))).toBe('invalid_public_key');
  });

  test("validity is judged by the relying party's clock", async () => {
    const device = { attestation: [leaf({ notAfter: new Date('2021-01-01') })] };
    const { verify } = registration({ device, settings: { now: () => new Date('2020-06-01') } });
    expect((await verify()).attestation.type).toBe('basic');
  });
});

test('a custom format gets its statement, and its trust path is assessed like any other', async () => {
  const verifiers = {
    acme({ statement }) {
      if (!statement.has('chain')) throw new Error('no chain');
      return { type: 'anonca', trustPath: statement.get('chain') };
    },
  };
  const acme = (statement) =>
    packed('none', { verifiers, roots: { acme: [root.pem] } }, { format: 'acme', statement });
  expect((await acme({ chain: [leaf().der] })()).attestation).toMatchObject({
    format: 'acme',
    type: 'anonca',
    trusted: true,
  });
  expect(await codeOf(acme({}))).toBe('invalid_attestation');
});

test('a custom format may vouch for a critical extension', async () => {
  const { der } = leaf({ extensions: [{ id: '1.2.3', critical: true, value: Buffer.of(5, 0) }] });
  const acme = (checkedExtensions) => {
    const verifiers = { acme: () => ({ type: 'basic', trustPath: [der], checkedExtensions }) };
    return packed('none', { verifiers, roots: { acme: [root.pem] } }, { format: 'acme' });
  };
  expect((await acme(['1.2.3'])()).attestation.trusted).toBe(true);
  expect(await codeOf(acme(undefined))).toBe('invalid_certificate');
});

test('a verifier in place of a built-in one gets no built-in roots', async () => {
  const [pem] = BUILT_IN_ROOTS.tpm;
  const verifiers = { tpm: () => ({ type: 'attca', trustPath: [new X509Certificate(pem).raw] }) };
  const isTrusted = async (roots) =>
    (await packed('none', { verifiers, roots }, { format: 'tpm' })()).attestation.trusted;
  expect([await isTrusted({}), await isTrusted({ tpm: [pem] })]).toEqual([false, true]);
});

test('a software authenticator has a CA of its own', async () => {
  const { authenticator, options, response } = registration({ device: { attestation: 'tpm' } });
  const { rp } = registration({ settings: { attestation: { roots: { tpm: [authenticator.root] } } } });
  expect((await rp.verifyRegistration(response, options)).attestation.root).toBe(authenticator.root);
});

test('the manual lists the fingerprint of every built-in root, and no other', () => {
  const pems = Object.values(
    import.meta.glob('../../src/webauthn/vendor-roots/*.ts', { eager: true }),
  ).flatMap(Object.values);
  const fingerprints = pems.map((pem) =>
    new X509Certificate(pem).fingerprint256.replaceAll(':', '').toLowerCase(),
  );
  expect(
    readFileSync('docs/reference/attestation.md', 'utf8')
      .match(/\b[0-9a-f]{64}\b/g)
      .sort(),
  ).toEqual(fingerprints.sort());
});
