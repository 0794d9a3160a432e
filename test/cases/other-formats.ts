import * as der from '../../src/testing/der.ts';
import { generateKeyPair } from '../../src/testing/index.ts';
import {
  attests,
  authority,
  flipLast,
  invalid,
  keyPairOf,
  malformed,
  member,
  middle,
  refused,
  registers,
  root,
  TRUSTED,
} from './make.ts';

const caseOf = (format) => (name, outcome, changes?) =>
  registers(`${format}: ${name}`, format, outcome, changes);
const apple = caseOf('apple');
const u2f = caseOf('fido-u2f');
const compound = (name, parts, outcome, changes?) =>
  registers(`compound: ${name}`, { compound: parts }, outcome, changes);
const PARTS = ['packed', 'tpm'];

export default [
  apple('sound', attests({ format: 'apple', type: 'anonca', trusted: true }), {
    device: { authority: middle },
  }),
  apple('an RSA key', TRUSTED, { keyPair: keyPairOf(-257) }),
  apple('a member that the format lacks', TRUSTED, { statement: { alg: -7 } }),
  apple('another nonce', invalid('nonce'), { appleNonce: Buffer.alloc(32) }),
  apple('a certificate for another key', invalid("credential's key"), {
    certificate: { keyPair: generateKeyPair() },
  }),
  apple('no x5c', malformed('x5c'), { edit: member('x5c') }),
  apple('a broken nonce', refused('invalid_certificate', 'well-formed'), {
    certificate: { extensions: [{ id: '1.2.840.113635.100.8.2', critical: false, value: der.nothing() }] },
  }),
  registers('apple: no nonce', 'packed', refused('invalid_certificate', 'nonce'), { format: 'apple' }),

  u2f('sound', attests({ format: 'fido-u2f', type: 'basic', trusted: true })),
  u2f('two certificates', malformed('1 certificate'), { edit: ({ x5c }) => x5c.push(root.der) }),
  ...['sig', 'x5c'].map((name) => u2f(`no ${name}`, malformed(name), { edit: member(name) })),
  u2f('a changed signature', invalid('signature'), { edit: member('sig', flipLast) }),
  u2f('a P-384 certificate', refused('invalid_public_key', 'P-256'), {
    device: { attestationAlgorithm: -35 },
  }),
  u2f('a P-384 credential', invalid('P-256'), { keyPair: keyPairOf(-35) }),

  registers(
    'compound: sound',
    'compound',
    attests({ format: 'compound', trusted: true, parts: [{ format: 'packed' }, { format: 'apple' }] }),
  ),
  compound(
    'one trusted part',
    ['self', 'tpm'],
    attests({ type: 'attca', root: root.pem, parts: [{ trusted: false }, { trusted: true }] }),
    { policy: { requireTrusted: true } },
  ),
  compound('no trusted part', ['self', 'none'], attests({ type: 'self', trusted: false })),
  compound('no trusted part, under requireTrusted', PARTS, refused('untrusted_attestation'), {
    device: { authority: authority() },
    policy: { requireTrusted: true },
  }),
  compound('roots of its own', PARTS, TRUSTED, { policy: { roots: { compound: [root.pem] } } }),
  ...[0, 1].map((at) =>
    compound(`a forged part ${at}`, PARTS, invalid('signature'), {
      edit: (parts) => member('sig', flipLast)(parts[at].attStmt),
    }),
  ),
  compound('an unknown part', PARTS, refused('unsupported_format'), {
    edit: (parts) => parts.push({ fmt: 'new', attStmt: {} }),
  }),
  compound('a part that is not allowed', PARTS, refused('format_not_allowed', 'got "tpm"'), {
    policy: { formats: ['compound', 'packed'] },
  }),
  compound('itself not allowed', PARTS, refused('format_not_allowed', 'got "compound"'), {
    policy: { formats: PARTS },
  }),
  compound('one part', ['packed'], malformed('2 to 4')),
  compound('five parts', Array(5).fill('none'), malformed('2 to 4')),
  compound('a compound part', ['packed', 'compound'], malformed('not themselves')),
  compound('a part that is no map', PARTS, malformed('map'), { edit: (parts) => parts.push(1) }),
  registers('compound: a map', 'none', malformed('list'), { format: 'compound' }),
];
