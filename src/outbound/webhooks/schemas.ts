import Type, { type Static } from 'typebox';
import { Limit } from '../../api/paging.ts';
import { Choice, IntegerOrNull, Time, WholeNumber } from '../../api/schemas.ts';
import { WEBHOOK_LIMITS } from '../limits.ts';

const { perAccount, urlCharacters, listedDeliveries } = WEBHOOK_LIMITS;

export const WEBHOOK_PAGE_SIZE = { usual: perAccount, most: perAccount };
export const DELIVERY_PAGE_SIZE = { usual: 25, most: listedDeliveries };

export const NewWebhook = Type.Object({
  url: Type.String({
    description: `A public https address, or one on a host that the operator has allowed. Its length is limited to ${urlCharacters}.`,
  }),
});
export type NewWebhook = Static<typeof NewWebhook>;

export const Webhook = Type.Object({
  id: Type.Integer(),
  url: Type.String(),
  makerID: Type.Integer({
    description: "Who added it. A shared account's webhook ends with that owner's role.",
  }),
  dateCreated: Time,
});
export type Webhook = Static<typeof Webhook>;

export const CreatedWebhook = Type.Object({
  ...Webhook.properties,
  secret: Type.String({
    description: 'Verifies its deliveries, by Standard Webhooks. It is given only this once.',
  }),
});
export type CreatedWebhook = Static<typeof CreatedWebhook>;

export const WebhookParams = Type.Object({ id: WholeNumber("The webhook's id.") });

export const WebhookPaging = Type.Object({
  limit: Limit(WEBHOOK_PAGE_SIZE),
  lastWebhookID: Type.Optional(WholeNumber('Go on after this webhook.')),
});
export type WebhookPaging = Static<typeof WebhookPaging>;

export const WebhookPage = Type.Object({
  webhooks: Type.Array(Webhook),
  allowed: Type.Boolean({
    description: 'Whether you may have webhooks. If not, those that you added are sent nothing.',
  }),
  pagination: Type.Object({ lastWebhookID: IntegerOrNull('`null` on an empty page.') }),
});
export type WebhookPage = Static<typeof WebhookPage>;

export const WebhookDelivery = Type.Object({
  id: Type.Integer(),
  messageID: Type.String({ description: 'Its header `webhook-id`, which is the same in every attempt.' }),
  type: Type.String({ description: "The notification's, or `test`." }),
  status: Choice(['pending', 'delivered', 'failed'], 'One that has `failed` is not tried again.'),
  attempts: Type.Integer(),
  statusCode: IntegerOrNull('The HTTP status of the last answer. `null` if none came.'),
  failure: Type.Optional(
    Choice(
      ['refused', 'unreachable', 'not_allowed', 'secret_changed'],
      "Why the last attempt failed. `refused`: the status was not 2xx. `unreachable`: no answer came, for whatever reason. `not_allowed`: its maker may have no webhooks, or the account is suspended. `secret_changed`: the site's secret is another, so add the webhook again.",
    ),
  ),
  dateCreated: Time,
  dateLastAttempt: IntegerOrNull('Unix seconds. `null` before the first.'),
  dateNextAttempt: IntegerOrNull('Unix seconds. `null` unless it is pending.'),
});
export type WebhookDelivery = Static<typeof WebhookDelivery>;

export const DeliveryAnswer = Type.Object({ delivery: WebhookDelivery });

export const DeliveryPaging = Type.Object({
  limit: Limit(DELIVERY_PAGE_SIZE),
  lastDeliveryID: Type.Optional(WholeNumber('Go on after this delivery.')),
});
export type DeliveryPaging = Static<typeof DeliveryPaging>;

export const DeliveryPage = Type.Object({
  deliveries: Type.Array(WebhookDelivery),
  pagination: Type.Object({ lastDeliveryID: IntegerOrNull('`null` on an empty page.') }),
});
export type DeliveryPage = Static<typeof DeliveryPage>;
