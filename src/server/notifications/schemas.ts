import Type, { type Static } from 'typebox';
import { Choice, Named, Time } from '../../api/schemas.ts';
import type { PageOf } from '../../notifications/schemas.ts';
import { NOTIFICATION_TYPES } from '../../notifications/types.ts';
import { Comment } from '../../payments/reactions/schemas.ts';
import { Transaction } from '../../payments/schemas.ts';
import { Movement } from '../../payments/statement/schemas.ts';
import { Person } from '../../people/schemas.ts';

/** Later releases may add more. */
export type NotificationType = (typeof NOTIFICATION_TYPES)[number] | (string & {});

export const Notification = Type.Object(
  {
    id: Type.Integer(),
    type: Type.Unsafe<NotificationType>({
      type: 'string',
      description: `One of ${NOTIFICATION_TYPES.join(', ')}. More may follow.`,
    }),
    dateCreated: Time,
    unread: Type.Boolean(),
    actor: Named(Person),
    transaction: Type.Optional(Named(Transaction)),
    movement: Type.Optional(Named(Movement)),
    by: Type.Optional(Named(Person)),
    comment: Type.Optional(Named(Comment)),
    account: Type.Optional(Named(Person)),
    standingOrder: Type.Optional(
      Type.Object({
        id: Type.Integer(),
        action: Choice(['pay', 'request', 'grant', 'charge']),
        amount: Type.Number(),
        note: Type.String(),
        own: Type.Boolean({ description: "Whether it is the recipient's. The actor is its other party." }),
      }),
    ),
    grant: Type.Optional(
      Type.Object(
        { amount: Type.Number(), note: Type.String() },
        { description: 'Of a grant, as its `movement` also says.' },
      ),
    ),
  },
  {
    $id: 'Notification',
    description:
      "What staff have done has `by`, who is also its actor. What the command line has done has its recipient as actor. `account` is the shared account in which one's place has changed.",
  },
);
export type Notification = Static<typeof Notification>;

export type NotificationPage = Static<ReturnType<typeof PageOf<typeof Notification>>>;
