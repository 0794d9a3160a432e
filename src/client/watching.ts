import { TesseraError } from './error.ts';
import { type News, pollNews } from './polling.ts';
import type { Transport } from './transport.ts';
import type { AccountStatus, Notification } from './types.ts';

const BACKOFF_MS = { first: 250, most: 15_000, mostWhilePolling: 60_000 };
const POLL_MS = 5000;
// The server sends an event at least every 15 seconds, so a longer silence means that the connection is dead.
const SILENCE_LIMIT_MS = 40_000;

export interface NotificationWatcher {
  /** Delivers the notifications after this id. By default, those that arrive after the first connection is made. */
  lastNotificationID?: number | null;
  onNotification?(notification: Notification): void;
  /** Called after each connection is made or polling begins, and when the unread count or the balance may have changed. */
  onStatus?(status: AccountStatus): void;
  /**
   * Called when a friend's transaction has joined the friends feed. It is only a hint to read again, and can be missed.
   */
  onFeedNews?(): void;
  /** Called when a stream is refused or lost, or a poll fails. The client then tries again. */
  onError?(error: TesseraError): void;
  /** Called when the sign-in has ended. The watch has then stopped. */
  onSignedOut?(): void;
  /** Called when the person can no longer act for the shared account of `actingAs`. The watch has then stopped. */
  onAccessEnded?(): void;
}

/**
 * Handles reconnection itself, because an `EventSource` gives up after an error status and never notices a dead
 * connection. While the server refuses a stream, it polls. It never does both at once, so nothing is delivered twice.
 */
export function watch(
  transport: Transport,
  watcher: NotificationWatcher,
  isSignedIn: () => Promise<boolean>,
): () => void {
  let lastNotificationID = watcher.lastNotificationID ?? undefined;
  if (lastNotificationID !== undefined && !/^\d{1,15}$/.test(String(lastNotificationID)))
    throw new TesseraError(400, 'invalid_field', 'The lastNotificationID must be an id.', {
      field: 'lastNotificationID',
    });
  let closeStream: (() => void) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let backoffMs = BACKOFF_MS.first;
  let isStopped = false;
  let polledState: string | undefined;

  function disconnect(): void {
    clearTimeout(timer);
    closeStream?.();
  }

  function stop(): void {
    isStopped = true;
    disconnect();
  }

  function signOut(): void {
    stop();
    watcher.onSignedOut?.();
  }

  function endAccess(): void {
    stop();
    watcher.onAccessEnded?.();
  }

  /** @param wasRefused The stream failed before its first event. */
  async function reconnect(cause?: unknown, wasRefused = false): Promise<void> {
    disconnect();
    const hasEnded = !(await isSignedIn().catch(() => true));
    if (isStopped) return;
    if (hasEnded) return signOut();
    timer = wasRefused ? setTimeout(poll) : setTimeout(connect, nextBackoff(BACKOFF_MS.most));
    watcher.onError?.(new TesseraError(0, 'network_error', 'The stream was refused or lost.', { cause }));
  }

  function nextBackoff(mostMs: number): number {
    const pauseMs = Math.min(backoffMs, mostMs);
    backoffMs = pauseMs * 2;
    // Add jitter, so that all clients do not reconnect to a restarted server at once.
    return pauseMs * (0.5 + Math.random());
  }

  /** @param pollsLeft How many more follow before a stream is tried again. The first poll of a run chooses that. */
  async function poll(pollsLeft?: number): Promise<void> {
    const news = await pollNews(transport, lastNotificationID).catch((error: TesseraError) => error);
    if (isStopped) return;
    if (news instanceof Error) return news.code === 'not_allowed' ? endAccess() : reconnect(news);
    const left = pollsLeft ?? Math.floor(nextBackoff(BACKOFF_MS.mostWhilePolling) / POLL_MS);
    timer = setTimeout(() => (left > 0 ? poll(left - 1) : connect()), POLL_MS);
    deliver(news);
  }

  function deliver({ notifications, latestId, status }: News): void {
    lastNotificationID = latestId;
    for (const notification of notifications) if (!isStopped) watcher.onNotification?.(notification);
    const state = JSON.stringify([latestId, status]);
    if (isStopped || state === polledState) return;
    polledState = state;
    watcher.onStatus?.(status);
  }

  function restartSilenceTimer(): void {
    clearTimeout(timer);
    timer = setTimeout(reconnect, SILENCE_LIMIT_MS);
  }

  async function connect(): Promise<void> {
    const source = await transport
      .openEvents('/me/notifications/stream', { lastNotificationID, feed: watcher.onFeedNews && 'friends' })
      .catch((cause) => reconnect(cause, true));
    if (!source) return;
    closeStream = () => source.close();
    if (isStopped) return disconnect();
    restartSilenceTimer();
    let hasHeard = false;
    const on = <Data>(event: string, handle: (data: Data) => void): void =>
      source.addEventListener(event, ({ data, lastEventId }) => {
        if (isStopped) return;
        hasHeard = true;
        polledState = undefined;
        lastNotificationID = Number(lastEventId);
        restartSilenceTimer();
        handle(JSON.parse(data));
      });
    on('ping', () => {});
    on('notification', (notification: Notification) => watcher.onNotification?.(notification));
    on('status', (status: AccountStatus) => {
      backoffMs = BACKOFF_MS.first;
      watcher.onStatus?.(status);
    });
    on('feed', () => watcher.onFeedNews?.());
    on('signed_out', signOut);
    // Reconnect in a microtask. The source sets its own retry timer after this event, and closing it then clears that
    // timer.
    source.addEventListener('error', (event) => queueMicrotask(() => reconnect(event, !hasHeard)));
  }

  void connect();
  return stop;
}
