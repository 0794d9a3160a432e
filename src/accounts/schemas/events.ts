import Type, { type Static } from 'typebox';
import { Limit } from '../../api/paging.ts';
import { Choice, FlagOrNull, IntegerOrNull, TextOrNull, Time, WholeNumber } from '../../api/schemas.ts';

export const EVENT_PAGE_SIZE = { usual: 50, most: 500 };

const EVENT_TYPES = [
  'sign_up',
  'sign_in',
  'sign_out',
  'reauthentication',
  'passkey_added',
  'passkey_renamed',
  'passkey_removed',
  'session_ended',
  'recovery_codes_created',
  'recovery_code_issued',
  'recovery_code_used',
  'account_recovered',
  'app_key_added',
  'app_key_removed',
  'profile_changed',
  'settings_changed',
  'payment_signed',
  'data_exported',
  'account_deleted',
  'account_suspended',
  'account_restored',
  'token_created',
  'token_revoked',
  'webhook_added',
  'webhook_removed',
] as const;

/** Later releases may add more. */
export type EventType = (typeof EVENT_TYPES)[number] | (string & {});

export const SecurityEvent = Type.Object({
  id: Type.Integer(),
  dateCreated: Time,
  type: Type.Unsafe<EventType>({
    type: 'string',
    description: `One of ${EVENT_TYPES.join(', ')}. More may follow.`,
  }),
  outcome: Choice(['success', 'failure']),
  reason: TextOrNull("A failure's error code, or a success's warnings, with spaces between."),
  sessionID: IntegerOrNull('The sign-in that did it, or that it made.'),
  device: TextOrNull('Such as `Safari on iOS`.'),
  passkeyID: IntegerOrNull('The passkey concerned.'),
  aaguid: TextOrNull(),
  provider: TextOrNull(),
  attachment: TextOrNull('`platform` or `cross-platform`, as the client reported it.'),
  synced: FlagOrNull('Whether the passkey was backed up.'),
  userVerified: FlagOrNull(
    'Whether the authenticator checked a PIN, a face or a fingerprint. Never true for a passkey whose `uvInitialized` is false.',
  ),
  durationMs: IntegerOrNull('Of a ceremony: from when its challenge was issued until the answer came.'),
  subjectName: Type.Optional(
    Type.String({
      description:
        'What was added, renamed, removed or ended, by its name then: a passkey, a token, the host of a webhook, or the device of a sign-in or an app key.',
    }),
  ),
  subjectFormerName: Type.Optional(Type.String({ description: "A renamed passkey's name before." })),
  subjectDateCreated: Type.Optional(
    Type.Integer({
      description: 'When that passkey, token, webhook, sign-in or app key was made, in Unix seconds.',
    }),
  ),
  endedSessionID: Type.Optional(Type.Integer({ description: 'The sign-in that was ended.' })),
});
export type SecurityEvent = Static<typeof SecurityEvent>;

export const EventPaging = Type.Object({
  limit: Limit(EVENT_PAGE_SIZE),
  lastEventID: Type.Optional(WholeNumber('Go on after this event.')),
});
export type EventPaging = Static<typeof EventPaging>;

export const EventPage = Type.Object({
  events: Type.Array(SecurityEvent),
  pagination: Type.Object({ lastEventID: IntegerOrNull('`null` on an empty page.') }),
});
export type EventPage = Static<typeof EventPage>;
