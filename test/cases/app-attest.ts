import { decode, encode } from 'cborg';
import { SoftwareAppAttest } from '../../src/testing/index.ts';
import { toBytes, toText } from '../support/ceremonies.ts';
import { authority, flipLast, gives, keyPairOf, middle, NOW, refused, root } from './make.ts';

const appId = 'ABCDE12345.com.example.app';
const OTHER_APP = 'ABCDE12345.com.example.other';
const HASH = toText(Buffer.alloc(32, 1));
const OTHER_BYTES = toText(Buffer.alloc(32, 2));
const BUILD = { validationCategory: 4, bundleVersion: '1.2' };

function make(step, field, answer) {
  return (name, outcome, { app, settings, input, edit, ...overrides } = {}) => {
    const valid = answer(new SoftwareAppAttest({ appId, authority: middle, ...app }), overrides);
    const object = decode(toBytes(valid[field]));
    edit?.(object);
    return {
      name: `${field}: ${name}`,
      step,
      now: NOW,
      settings: { appId, roots: [root.pem], ...settings },
      input: { ...valid, [field]: toText(encode(object)), ...input },
      outcome,
    };
  };
}

const attestation = make('attestKey', 'attestation', (app, overrides) => app.attestKey(HASH, overrides));
const assertion = make('assert', 'assertion', (app, overrides) => {
  const { x5c } = decode(toBytes(app.attestKey(HASH).attestation)).attStmt;
  const start = Buffer.from(x5c[0]).indexOf(Buffer.from('3059301306072a8648ce3d0201', 'hex'));
  return {
    ...app.generateAssertion(HASH, overrides),
    publicKey: toText(x5c[0].subarray(start, start + 91)),
    counter: 0,
  };
});
const development = { environment: 'development' };
const DEVELOPMENT = gives(development);
const MISMATCH = refused('environment_mismatch');

const shared = [attestation, assertion].flatMap((either) => [
  either('the build that iOS 27 reports', gives(BUILD), {
    app: BUILD,
    settings: { validationCategories: [2, 4] },
  }),
  either("the build under Apple's other names", gives(BUILD), { extensions: { ...BUILD, future: 1 } }),
  either('an older device, which reports no category', gives({}), {
    settings: { validationCategories: [4] },
  }),
  either('another category', refused('validation_category_not_allowed'), {
    app: BUILD,
    settings: { validationCategories: [2] },
  }),
  either('a category that is no number', refused('malformed_authenticator_data', 'category'), {
    extensions: { validationCategory: '4' },
  }),
  either('a version that is no text', refused('malformed_authenticator_data', 'version'), {
    extensions: { bundleVersion: 1 },
  }),
  either('extensions that are no map', refused('malformed_authenticator_data', 'map'), { extensions: [1] }),
  either('another app', refused('app_id_mismatch'), { appId: OTHER_APP }),
  either('no clientDataHash', refused('invalid_argument'), { input: { clientDataHash: undefined } }),
]);

export default [
  ...shared,
  attestation('production', gives({ environment: 'production' })),
  attestation('development', DEVELOPMENT, { app: development, settings: development }),
  attestation('the sandbox', DEVELOPMENT, { aaguid: 'appattestsandbox', settings: development }),
  attestation('either environment', DEVELOPMENT, {
    app: development,
    settings: { environment: ['production', 'development'] },
  }),
  attestation('a protected Mac', gives({}), { app: { macOS: true }, settings: { macOS: true } }),
  attestation('no protected Mac', refused('invalid_attestation', 'key policy'), {
    settings: { macOS: true },
  }),
  attestation('a Mac with another policy', refused('invalid_attestation', 'key policy'), {
    settings: { macOS: true },
    certificate: {
      extensions: [
        { id: '1.2.840.113635.100.8.6', critical: false, value: Buffer.from('3005a303040100', 'hex') },
      ],
    },
  }),
  attestation('development, in production', MISMATCH, { app: development }),
  attestation('production, in development', MISMATCH, { settings: development }),
  attestation('an unknown environment', MISMATCH, { aaguid: 'appattestanother' }),
  attestation("not Apple's root", refused('untrusted_attestation'), { settings: { roots: undefined } }),
  attestation('another root', refused('untrusted_attestation'), { app: { authority: authority() } }),
  attestation('a forged certificate', refused('invalid_certificate', 'did not sign'), {
    edit: ({ attStmt: { x5c } }) => x5c.fill(flipLast(x5c[0]), 0, 1),
  }),
  attestation('an expired certificate', refused('invalid_certificate', 'valid at'), {
    certificate: { notAfter: new Date('2029-01-01') },
  }),
  attestation('a P-384 key', refused('invalid_certificate', 'P-256'), {
    certificate: { keyPair: keyPairOf(-35) },
  }),
  attestation('another challenge', refused('invalid_attestation', 'nonce'), {
    input: { clientDataHash: OTHER_BYTES },
  }),
  attestation('another keyId', refused('key_id_mismatch', "certificate's key"), {
    input: { keyId: OTHER_BYTES },
    credentialId: toBytes(OTHER_BYTES),
  }),
  attestation('another credential id', refused('key_id_mismatch', 'credential id'), {
    credentialId: Buffer.alloc(32),
  }),
  attestation('a counter above 0', refused('invalid_attestation', 'counter'), { counter: 1 }),
  attestation('another format', refused('unsupported_format'), {
    edit: (object) => Object.assign(object, { fmt: 'apple' }),
  }),
  attestation('no receipt', refused('malformed_attestation', 'receipt'), {
    edit: ({ attStmt }) => delete attStmt.receipt,
  }),
  attestation('no keyId', refused('malformed_response', 'keyId'), { input: { keyId: undefined } }),

  assertion('the first', gives({ counter: 1 })),
  assertion('a later one', gives({ counter: 9 }), { counter: 9, input: { counter: 5 } }),
  ...[
    [0, 0],
    [5, 5],
    [4, 5],
  ].map(([counter, stored]) =>
    assertion(`the counter ${counter} after ${stored}`, refused('counter_not_increased'), {
      counter,
      input: { counter: stored },
    }),
  ),
  assertion('another request', refused('invalid_signature'), { input: { clientDataHash: OTHER_BYTES } }),
  assertion('another key', refused('invalid_signature'), {
    input: { publicKey: toText(keyPairOf(-7).spki) },
  }),
  assertion('a changed counter', refused('invalid_signature'), {
    edit: ({ authenticatorData }) => authenticatorData.fill(9, 36),
  }),
  ...['signature', 'authenticatorData'].map((name) =>
    assertion(`no ${name}`, refused('malformed_response', name), { edit: (object) => delete object[name] }),
  ),
  assertion('no CBOR', refused('malformed_response', 'CBOR'), { input: { assertion: '_w' } }),
  assertion('a COSE key', refused('invalid_public_key', 'SPKI'), {
    input: { publicKey: toText(keyPairOf(-7).cose) },
  }),
  assertion('an RSA key', refused('invalid_public_key', 'P-256'), {
    input: { publicKey: toText(keyPairOf(-257).spki) },
  }),
  assertion('no stored counter', refused('invalid_argument', 'counter'), { input: { counter: undefined } }),
];
