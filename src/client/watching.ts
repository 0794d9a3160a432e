import { TesseraError } from './error.ts';
import type { Transport } from './transport.ts';
import type { AccountStatus, Notification } from './types.ts';

const PAUSE_MS = { first: 250, most: 15_000 };
// The server says something every 15 seconds.
const SILENCE_LIMIT_MS = 40_000;

export interface NotificationWatcher {
  /** Starts with those newer than this one. Default: from when the first connection is made. */
  lastNotificationID?: number | null;
  onNotification?(notification: Notification): void;
  /** After each connection is made, and whenever the count or the balance may have changed. */
  onStatus?(status: AccountStatus): void;
  /** A friend's transaction has joined the friends feed. A hint to read it again, which can be missed. */
  onFeedNews?(): void;
  /** A connection has failed or was lost. Another try follows. */
  onError?(error: TesseraError): void;
  /** The watch has then ended. */
  onSignedOut?(): void;
}

/** Reconnects by itself, since an `EventSource` gives up after any error status and never notices a dead line. */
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
  let hangUp: (() => void) | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let pauseMs = PAUSE_MS.first;
  let isStopped = false;

  function disconnect(): void {
    clearTimeout(timer);
    hangUp?.();
  }

  function stop(): void {
    isStopped = true;
    disconnect();
  }

  function signOut(): void {
    stop();
    watcher.onSignedOut?.();
  }

  async function reconnect(cause?: unknown): Promise<void> {
    disconnect();
    const hasEnded = !(await isSignedIn().catch(() => true));
    if (isStopped) return;
    if (hasEnded) return signOut();
    // At random, so that a restarted server is not met by everyone at once.
    timer = setTimeout(connect, pauseMs * (0.5 + Math.random()));
    pauseMs = Math.min(pauseMs * 2, PAUSE_MS.most);
    watcher.onError?.(new TesseraError(0, 'network_error', 'The stream was refused or lost.', { cause }));
  }

  function awaitSignOfLife(): void {
    clearTimeout(timer);
    timer = setTimeout(reconnect, SILENCE_LIMIT_MS);
  }

  async function connect(): Promise<void> {
    const source = await transport
      .openEvents('/me/notifications/stream', { lastNotificationID, feed: watcher.onFeedNews && 'friends' })
      .catch(reconnect);
    if (!source) return;
    hangUp = () => source.close();
    if (isStopped) return disconnect();
    awaitSignOfLife();
    const on = <Data>(event: string, handle: (data: Data) => void): void =>
      source.addEventListener(event, ({ data, lastEventId }) => {
        if (isStopped) return;
        lastNotificationID = Number(lastEventId);
        awaitSignOfLife();
        handle(JSON.parse(data));
      });
    on('ping', () => {});
    on('notification', (notification: Notification) => watcher.onNotification?.(notification));
    on('status', (status: AccountStatus) => {
      pauseMs = PAUSE_MS.first;
      watcher.onStatus?.(status);
    });
    on('feed', () => watcher.onFeedNews?.());
    on('signed_out', signOut);
    // Afterwards, or the source would still set its own timer for a reconnection.
    source.addEventListener('error', (event) => queueMicrotask(() => reconnect(event)));
  }

  void connect();
  return stop;
}
