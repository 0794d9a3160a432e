import Type, { type TSchema } from 'typebox';
import { signInOf } from '../accounts/http/access.ts';
import { ActingAsQuery } from '../actors/acting-as.ts';
import { actorOf } from '../actors/routes.ts';
import { invalidField } from '../api/errors.ts';
import type { Api } from '../api/schemas.ts';
import type { Database } from '../database/database.ts';
import { type Describe, listNotifications, markRead } from './inbox.ts';
import type { FeedWatcher } from './live/feed-followers.ts';
import { LiveNotifications } from './live/live.ts';
import { NotificationPaging, PageOf, ReadMark, StreamQuery, Unread } from './schemas.ts';

const tags = ['Notifications'];
const Events = {
  description: 'Server-sent events: `notification`, `status`, `feed`, `ping` and `signed_out`.',
  content: { 'text/event-stream': { schema: Type.Unsafe<unknown>({ type: 'string' }) } },
};

/** What notifications are about is known to the features that send them, which this folder cannot import. */
export interface NotificationSubjects {
  /** The schema of what `describe` gives. */
  schema: TSchema;
  describe: Describe;
  feedWatcher: FeedWatcher;
}

export function addNotificationRoutes(
  api: Api,
  database: Database,
  { schema, describe, feedWatcher }: NotificationSubjects,
  maxStreams: number,
): void {
  const live = new LiveNotifications(database, api.log, describe, feedWatcher, maxStreams);
  api.addHook('preClose', () => live.close());
  api.addSchema(schema);

  api.get(
    '/me/notifications',
    {
      config: { permission: 'read', isBackground: true },
      schema: {
        tags,
        operationId: 'listNotifications',
        summary: 'List your notifications, the newest first, and count the unread',
        querystring: NotificationPaging,
        response: { 200: PageOf(schema) },
      },
    },
    (request) => listNotifications(database.queries, actorOf(request).accountId, request.query, describe),
  );

  api.post(
    '/me/notifications/read',
    {
      config: { permission: 'request' },
      schema: {
        tags,
        operationId: 'markNotificationsRead',
        summary: 'Mark them as read',
        body: ReadMark,
        response: { 200: Unread },
      },
    },
    async (request) => ({
      unreadCount: await markRead(database, actorOf(request).accountId, request.body.lastNotificationID),
    }),
  );

  api.get(
    '/me/notifications/stream',
    {
      exposeHeadRoute: false,
      config: { permission: 'read', isBackground: true },
      schema: {
        tags,
        operationId: 'streamNotifications',
        summary: 'Receive them as they come, until the sign-in, the token or the membership ends',
        querystring: Type.Object({ ...StreamQuery.properties, ...ActingAsQuery.properties }),
        response: { 200: Events },
      },
    },
    async (request, reply) => {
      const lastId = readLastEventId(request.headers['last-event-id']) ?? request.query.lastNotificationID;
      const { accountId, membership } = actorOf(request);
      const listener = { signIn: signInOf(request), accountId, membershipId: membership?.id };
      const { body } = await live.open(listener, lastId, request.query.feed === 'friends');
      // A caller who has hung up already will never cause the `close` that ends the stream.
      if (request.socket.destroyed) body.destroy();
      reply.raw.once('close', () => body.destroy());
      reply.headers({ 'cache-control': 'no-store, no-transform', 'x-accel-buffering': 'no' });
      return reply.type('text/event-stream').send(body);
    },
  );
}

function readLastEventId(header: string | string[] | undefined): number | undefined {
  if (!header) return undefined;
  if (/^\d{1,15}$/.test(String(header))) return Number(header);
  throw invalidField('Last-Event-ID', 'be the id of an event');
}
