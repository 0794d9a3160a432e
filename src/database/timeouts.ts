// Together these keep the promise of an answer within 5 seconds while the database is away.

/** A database that says nothing for this long, to a statement or a new connection, counts as away. */
export const SILENCE_LIMIT_MS = 4000;

/** After such a failure, whoever has queued for longer is refused too, and not made to wait that long again. */
export const WAIT_AFTER_FAILURE_MS = 250;

/** The longest wait in a line, for a connection or for a batch, however the database is doing. */
export const WAIT_LIMIT_MS = 3000;

/** One wait for a lock, in MySQL's smallest unit. */
export const LOCK_WAIT_SECONDS = 1;

/** For how long a write that meets conflicts is started again. */
export const RETRY_LIMIT_MS = 3500;

/** MySQL looks for overdue waits once a second, so one can last two. The last must begin this much before that limit. */
export const LAST_LOCK_WAIT_MARGIN_MS = 500;

/** The database gives up on an idle transaction or a stuck statement after this long, which frees a dead server's locks. */
export const ABANDONED_AFTER_SECONDS = 5;

/** An unused connection is closed after at least this long, and at most twice that. */
export const IDLE_SECONDS = 5;

/** When TCP starts to probe a quiet connection. Nothing else tells maintenance work that the database is gone. */
export const KEEP_ALIVE_MS = 10_000;

/** How long a start waits for another process that keeps the tables locked. */
export const OPENING_PATIENCE_MS = 60_000;
