import Type, { type Static } from 'typebox';
import { Choice, Params } from '../../api/schemas.ts';
import { CONVEYANCES, REQUIREMENTS } from '../../webauthn/arguments.ts';
import { SharedWish } from './sessions.ts';

export const SIGN_UP_MODES = ['open', 'invite', 'closed'] as const;
export type SignUpMode = (typeof SIGN_UP_MODES)[number];

export const Base64Url = Type.String({ description: 'base64url' });
const Requirement = Choice(REQUIREMENTS);
export const Attachment = Choice(['platform', 'cross-platform']);
const Hints = Type.Optional(Type.Array(Choice(['security-key', 'client-device', 'hybrid'])));
const Extensions = Type.Optional(
  Type.Unsafe<object>({
    type: 'object',
    additionalProperties: true,
    description: "The inputs of WebAuthn's extensions.",
  }),
);
const Descriptors = Type.Array(
  Type.Object({
    type: Type.Literal('public-key'),
    id: Base64Url,
    transports: Type.Optional(Type.Array(Type.String())),
  }),
);

export const SignUpInput = Type.Object({
  username: Type.String({
    description: '2 to 50 of `A-Z a-z 0-9 . _ -`. Spaces around it and a leading `@` are dropped.',
  }),
  name: Type.Optional(Type.String({ description: 'Up to 100 characters.' })),
  shared: Type.Optional(SharedWish),
  invite: Type.Optional(
    Type.Unsafe<string>({
      description: 'The code of an invite, as text. A site that needs none ignores a wrong one.',
    }),
  ),
});
export type SignUpInput = Static<typeof SignUpInput>;

export const SignUpVerdict = Type.Object({
  available: Type.Boolean({ description: 'For now: nothing is reserved.' }),
  refusal: Type.Optional(
    Type.Object(
      {
        error: Type.String(),
        code: Type.String(),
        field: Type.Optional(Type.String()),
        params: Params('As in an error.'),
      },
      { description: 'The error that asking for a challenge would give.' },
    ),
  ),
});
export type SignUpVerdict = Static<typeof SignUpVerdict>;

export const SignInInput = Type.Object({
  username: Type.Optional(Type.String({ description: 'Only needed for a key that is not discoverable.' })),
  shared: Type.Optional(SharedWish),
});
export type SignInInput = Static<typeof SignInInput>;

export const CreationOptions = Type.Object(
  {
    rp: Type.Object({ id: Type.String(), name: Type.String() }),
    user: Type.Object({ id: Base64Url, name: Type.String(), displayName: Type.String() }),
    challenge: Base64Url,
    pubKeyCredParams: Type.Array(Type.Object({ type: Type.Literal('public-key'), alg: Type.Integer() })),
    timeout: Type.Integer(),
    excludeCredentials: Descriptors,
    authenticatorSelection: Type.Object({
      authenticatorAttachment: Type.Optional(Attachment),
      residentKey: Requirement,
      requireResidentKey: Type.Boolean(),
      userVerification: Requirement,
    }),
    attestation: Choice(CONVEYANCES),
    attestationFormats: Type.Optional(Type.Array(Type.String())),
    hints: Hints,
    extensions: Extensions,
  },
  { description: "WebAuthn's PublicKeyCredentialCreationOptionsJSON." },
);

export const RequestOptions = Type.Object(
  {
    rpId: Type.String(),
    challenge: Base64Url,
    timeout: Type.Integer(),
    allowCredentials: Descriptors,
    userVerification: Requirement,
    hints: Hints,
    extensions: Extensions,
  },
  { description: "WebAuthn's PublicKeyCredentialRequestOptionsJSON." },
);

// The relying party checks these members, with more precise errors than a schema could give.
const Member = (description: string) => Type.Optional(Type.Unknown({ description }));

export const CredentialResponse = Type.Object(
  {
    id: Member('The credential id, in base64url. Required to sign in.'),
    rawId: Member('The same bytes as `id`.'),
    type: Member('`public-key`'),
    authenticatorAttachment: Member('`platform` or `cross-platform`'),
    clientExtensionResults: Member('The outputs of extensions. Only `credProps.rk` is stored.'),
    response: Type.Object({
      clientDataJSON: Base64Url,
      attestationObject: Member('base64url. Required to sign up.'),
      transports: Member('A list of transport names, when signing up.'),
      authenticatorData: Member('base64url. Required to sign in.'),
      signature: Member('base64url. Required to sign in.'),
      userHandle: Member('base64url, when signing in. `null` and `""` are read as absent.'),
    }),
  },
  { description: "WebAuthn's RegistrationResponseJSON or AuthenticationResponseJSON, whole or slim." },
);

export const SignedIn = Type.Object({
  ok: Type.Literal(true),
  location: Type.String(),
  username: Type.String(),
});
export type SignedIn = Static<typeof SignedIn>;
