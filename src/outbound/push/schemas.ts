import Type, { type Static } from 'typebox';
import { Choice, Time } from '../../api/schemas.ts';
import { LANGUAGES } from '../../base/languages.ts';
import { WebhookDelivery } from '../webhooks/schemas.ts';
import { PUSH_KINDS, PUSH_LIMITS } from './terms.ts';

const Kinds = Type.Array(Choice(PUSH_KINDS), {
  maxItems: PUSH_KINDS.length,
  description: 'What it is told of. At first all. A recovery code from staff is told in any case.',
});
const ShowsDetails = Type.Boolean({
  description: 'Whether its messages hold amounts, notes and comments. At first `false`.',
});
const Language = Type.Optional(Choice(LANGUAGES, 'In which the service worker words its messages.'));

const BrowserSubscription = Type.Object(
  {
    endpoint: Type.String({
      description: 'A public https address, or one on a host that the operator has allowed.',
    }),
    keys: Type.Object({
      p256dh: Type.String({ description: 'An uncompressed P-256 point, in base64url.' }),
      auth: Type.String({ description: '16 bytes, in base64url.' }),
    }),
  },
  { description: "What `pushManager.subscribe` gives for the site's `pushKey`, as JSON." },
);
export type BrowserSubscription = Static<typeof BrowserSubscription>;

export const PushSubscribing = Type.Object(
  {
    subscription: BrowserSubscription,
    kinds: Type.Optional(Kinds),
    showsDetails: Type.Optional(ShowsDetails),
    language: Language,
  },
  { description: 'A choice that is left out stays as this sign-in last made it.' },
);
export type PushSubscribing = Static<typeof PushSubscribing>;

export const PushUnsubscribing = Type.Object({
  subscription: Type.Optional(
    Type.Object({ endpoint: Type.String() }, { description: "Any of yours. Default: this sign-in's." }),
  ),
});
export type PushUnsubscribing = Static<typeof PushUnsubscribing>;

const StoredSubscription = Type.Object(
  {
    endpoint: Type.String(),
    kinds: Kinds,
    showsDetails: ShowsDetails,
    language: Language,
    dateCreated: Time,
  },
  { description: 'Only if this sign-in has one.' },
);
export type StoredSubscription = Static<typeof StoredSubscription>;

export type PushChoices = Pick<StoredSubscription, 'kinds' | 'showsDetails'>;

export const PushStatus = Type.Object({
  subscription: Type.Optional(StoredSubscription),
  deliveries: Type.Array(WebhookDelivery, {
    description: `Its newest ${PUSH_LIMITS.listedDeliveries}. \`delivered\` means that the push service has taken it.`,
  }),
});
export type PushStatus = Static<typeof PushStatus>;
