import * as der from '../../src/testing/der.ts';
import { generateKeyPair } from '../../src/testing/index.ts';
import {
  attests,
  flipLast,
  hex,
  invalid,
  keyPairOf,
  malformed,
  member,
  OTHER_AAGUID,
  refused,
  registers,
  TRUSTED,
} from './make.ts';

const tpm = (name, outcome, changes?) => registers(name, 'tpm', outcome, changes);
const lacks = (saying) => refused('invalid_certificate', saying);
const rsa = { keyPair: keyPairOf(-257) };
const signedWith = (algorithm) => ({ certificate: { keyPair: keyPairOf(algorithm, 'attestation') } });
const usage = (id, critical) => ({
  certificate: { extensions: [{ id: '2.5.29.37', critical, value: der.sequence(der.oid(id)) }] },
});
/** Replaces `length` bytes of pubArea before it is certified. */
const spliced = (at, length, digits) => ({
  tpm: {
    publicArea: (valid) => Buffer.concat([valid.subarray(0, at), hex(digits), valid.subarray(at + length)]),
  },
});

function keyWithShortX() {
  for (;;) {
    const keyPair = generateKeyPair();
    if (keyPair.spki.at(-64) === 0) return keyPair;
  }
}

export default [
  tpm('an ECC key', attests({ format: 'tpm', type: 'attca', trusted: true })),
  ...[-35, -36, -257, -37].map((algorithm) =>
    tpm(`a key of algorithm ${algorithm}`, TRUSTED, { keyPair: keyPairOf(algorithm) }),
  ),
  ...[-65535, -257, -37, -35].flatMap((algorithm) => [
    tpm(`a bare signature of algorithm ${algorithm}`, TRUSTED, signedWith(algorithm)),
    tpm(`a TPMT_SIGNATURE of algorithm ${algorithm}`, TRUSTED, {
      ...signedWith(algorithm),
      tpm: { wrapsSignature: true },
    }),
  ]),
  ...['sha1', 'sha384', 'sha512'].map((nameHash) =>
    tpm(`a name made with ${nameHash}`, TRUSTED, { tpm: { nameHash } }),
  ),
  tpm('a vendor on no list', TRUSTED, { tpm: { device: { manufacturer: 'id:00000000' } } }),
  tpm('an exponent that is spelt out', TRUSTED, { ...rsa, ...spliced(16, 4, '00010001') }),
  tpm('a key with a scheme', TRUSTED, spliced(12, 2, '0018000b')),
  tpm('a key with a cipher', TRUSTED, spliced(10, 2, '000600800043')),
  tpm('a coordinate without its leading zero', TRUSTED, {
    keyPair: keyWithShortX(),
    ...spliced(18, 3, '001f'),
  }),
  tpm('a critical key usage', TRUSTED, usage('2.23.133.8.3', true)),

  tpm('another version', malformed('"2.0"'), { statement: { ver: '1.2' } }),
  ...['alg', 'sig', 'x5c', 'certInfo', 'pubArea'].map((name) =>
    tpm(`no ${name}`, malformed(name), { edit: member(name) }),
  ),
  tpm('an algorithm with no hash', refused('unsupported_algorithm'), signedWith(-8)),
  tpm("an algorithm that is not the certificate's", refused('invalid_public_key'), {
    statement: { alg: -257 },
  }),
  tpm('a changed signature', invalid('signature'), { edit: member('sig', flipLast) }),
  tpm('a changed TPMT_SIGNATURE', invalid('signature'), {
    tpm: { wrapsSignature: true },
    edit: member('sig', flipLast),
  }),
  tpm('a TPMT_SIGNATURE of another hash', invalid('signature'), {
    tpm: { wrapsSignature: true },
    edit: member('sig', (sig) => sig.with(3, 0x0c)),
  }),
  tpm('a changed certInfo', invalid('signature'), { edit: member('certInfo', (bytes) => bytes.with(50, 1)) }),
  tpm('another ECC key', invalid("credential's key"), { tpm: { keyPair: generateKeyPair() } }),
  tpm('another modulus', invalid("credential's key"), { ...rsa, tpm: { keyPair: keyPairOf(-258) } }),
  tpm('another exponent', invalid("credential's key"), { ...rsa, ...spliced(16, 4, '00000003') }),
  tpm('another key size', invalid('1024 bits'), { ...rsa, ...spliced(14, 2, '0400') }),
  tpm('another curve', invalid("credential's key"), spliced(14, 2, '0004')),
  tpm('an unknown curve', malformed('curve'), spliced(14, 2, '0010')),
  tpm('an unknown key type', malformed('key type'), spliced(0, 2, '0008')),
  tpm('an unknown name algorithm', malformed('name algorithm'), spliced(2, 2, '0012')),
  tpm('a long coordinate', malformed('32 bytes'), spliced(18, 2, '002101')),
  tpm('a cut pubArea', malformed('more bytes in pubArea'), spliced(60, 99, '')),
  tpm('bytes after pubArea', malformed('after pubArea'), spliced(999, 0, '00')),
  tpm('bytes after certInfo', malformed('after certInfo'), {
    ...signedWith(-7),
    edit(statement) {
      statement.certInfo = Buffer.of(...statement.certInfo, 0);
      statement.sig = keyPairOf(-7, 'attestation').sign(statement.certInfo);
    },
  }),
  tpm('bytes after a TPMT_SIGNATURE', malformed('after sig'), {
    tpm: { wrapsSignature: true },
    edit: member('sig', (sig) => Buffer.of(...sig, 0)),
  }),
  tpm('another magic', invalid('magic'), { tpm: { magic: 0xff544348 } }),
  tpm('a quote', invalid('TPM_ST_ATTEST_CERTIFY'), { tpm: { type: 0x8018 } }),
  tpm('another ceremony', invalid('extraData'), { tpm: { extraData: Buffer.alloc(32) } }),
  tpm('another name', invalid('name of pubArea'), { tpm: { name: hex(`000b${'00'.repeat(32)}`) } }),
  tpm('attributes changed after certifying', invalid('name of pubArea'), {
    edit: member('pubArea', (bytes) => bytes.with(7, 0)),
  }),

  tpm('a certificate of version 2', lacks('version 3'), { certificate: { version: 2 } }),
  tpm('a subject', lacks('empty subject'), { certificate: { subject: { CN: 'TPM' } } }),
  tpm('a CA', lacks('CA flag'), { certificate: { isAuthority: true } }),
  tpm('another key usage', lacks('2.23.133.8.3'), usage('2.23.133.8.1', false)),
  ...['manufacturer', 'model', 'version'].map((part) =>
    tpm(`no ${part}`, lacks(`TPM's ${part}`), { tpm: { device: { [part]: undefined } } }),
  ),
  tpm("another model's certificate", invalid('AAGUID'), { certificate: { aaguid: OTHER_AAGUID } }),
];
