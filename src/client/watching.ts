import type { Transport } from './transport.ts';
import type { AccountStatus, Notification } from './types.ts';

const PAUSE_MS = { first: 250, most: 15_000 };
// The server says something every 15 seconds.
const SILENCE_LIMIT_MS = 40_000;

export interface NotificationWatcher {
  /** Starts with those newer than this one. Default: from now on. */
  lastNotificationID?: number;
  onNotification?(notification: Notification): void;
  /** After each connection is made, and whenever the count or the balance may have changed. */
  onStatus?(status: AccountStatus): void;
  /** The watch has then ended. */
  onSignedOut?(): void;
}

/** Reconnects by itself, since an `EventSource` gives up after any error status and never notices a dead line. */
export function watch(
  transport: Transport,
  watcher: NotificationWatcher,
  isSignedIn: () => Promise<boolean>,
): () => void {
  let { lastNotificationID } = watcher;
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

  async function reconnect(): Promise<void> {
    disconnect();
    const hasEnded = !(await isSignedIn().catch(() => true));
    if (isStopped) return;
    if (hasEnded) return signOut();
    // At random, so that a restarted server is not met by everyone at once.
    timer = setTimeout(connect, pauseMs * (0.5 + Math.random()));
    pauseMs = Math.min(pauseMs * 2, PAUSE_MS.most);
  }

  function awaitSignOfLife(): void {
    clearTimeout(timer);
    timer = setTimeout(reconnect, SILENCE_LIMIT_MS);
  }

  async function connect(): Promise<void> {
    const source = await transport.openEvents('/me/notifications/stream', { lastNotificationID });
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
    on('signed_out', signOut);
    // Afterwards, or the source would still set its own timer for a reconnection.
    source.addEventListener('error', () => queueMicrotask(reconnect));
  }

  void connect();
  return stop;
}
