// How often and how much an open page reads by itself. The benchmark of a real day imports these too.

export const POLL_MS = 20_000;

/** For refreshes on the server's events. Each is about six requests, and a busy account must stay inside its rate limit. */
export const REFRESH_RATE = { burst: 20, intervalMs: 3000 };

export const MOST_UNREAD_TO_SEARCH = 100;
