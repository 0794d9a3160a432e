export type Failure =
  /** A unique index refused a row. */
  | 'duplicate'
  /** A table, column or index is already there. Only MySQL says so, since only it can be left with half a migration. */
  | 'exists'
  /** A table, an index, or the whole database, is not there. */
  | 'missing'
  /** A deadlock, a serialization failure or a busy file. Nothing was changed, so trying again is safe. */
  | 'conflict'
  /** A conflict in which the wait for a lock ran out. */
  | 'locked'
  | 'full'
  /** A replica, or a primary that has been demoted. */
  | 'readOnly'
  /** The database admits no further connection. */
  | 'crowded'
  /** Too many are waiting for one of this server's connections. */
  | 'overloaded'
  /** It cannot be reached, or has stopped answering. */
  | 'unavailable';

interface Details {
  cause?: unknown;
  isOutcomeUnknown?: boolean;
}

/** Every failed statement. The driver's own error, whose fields can hold people's data, is only its cause. */
export class DatabaseError extends Error {
  override readonly name = 'DatabaseError';
  /** Absent if it is none of the known kinds. */
  readonly failure: Failure | undefined;
  /** The commit was sent and not confirmed, so it may have happened. */
  readonly isOutcomeUnknown: boolean;

  constructor(
    failure: Failure | undefined,
    message: string,
    { cause, isOutcomeUnknown = false }: Details = {},
  ) {
    super(message, { cause });
    this.failure = failure;
    this.isOutcomeUnknown = isOutcomeUnknown;
  }
}

export class DatabaseOpenError extends Error {
  override readonly name = 'DatabaseOpenError';
}

export function failureOf(error: unknown): Failure | undefined {
  return error instanceof DatabaseError ? error.failure : undefined;
}

export function reasonOf(error: unknown): string {
  // A refused connection to a host with two addresses has only a code.
  return String(error instanceof Error ? error.message || ('code' in error && error.code) : error);
}
