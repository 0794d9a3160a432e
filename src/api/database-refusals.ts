import type { DatabaseError, Failure } from '../database/errors.ts';
import { ApiError } from './errors.ts';

const BUSY = 'The database is busy with other work.';
const CAUSES: Partial<Record<Failure, string>> = {
  unavailable: 'The database cannot be reached.',
  missing: "The database does not have Tessera's tables.",
  crowded: 'The database has no connection to spare.',
  conflict: BUSY,
  locked: BUSY,
  full: "The database's disk is full, so nothing can be saved until its operator frees some space.",
  readOnly: 'The database is read-only for now, so nothing can be saved.',
  overloaded: 'Too many requests are waiting for the database.',
};

/** The answer for a failure that will pass, or nothing if it is a fault of ours. */
export function databaseRefusal(
  { failure, isOutcomeUnknown }: DatabaseError,
  hasKey: boolean,
): ApiError | undefined {
  const cause = failure && CAUSES[failure];
  if (!cause) return undefined;
  const code = failure === 'overloaded' ? 'overloaded' : 'database_unavailable';
  // This advice is given even if this attempt saved nothing, since an earlier attempt may have.
  const withKey = hasKey && 'Retry with the same Idempotency-Key.';
  if (!isOutcomeUnknown)
    return new ApiError(503, code, `${cause} ${withKey || 'Try again later.'}`).withParams({
      reason: failure,
    });
  const doubt = 'The database did not confirm the change. It may or may not have been saved.';
  return new ApiError(
    503,
    code,
    `${failure === 'full' ? `${cause} ` : ''}${doubt} ${withKey || 'Check before you try again.'}`,
  ).withParams({ reason: failure === 'full' ? failure : 'unconfirmed' });
}
