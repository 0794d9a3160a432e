import { ApiError, StoreUnavailableError } from '../../api/errors.ts';
import { Semaphore } from '../../base/semaphore.ts';
import { failureOf } from '../../database/errors.ts';

const LIMITS = { maxWaiting: 1000, maxWaitMs: 20_000 };

const overloaded = (): ApiError =>
  new ApiError(
    503,
    'overloaded',
    'Sign-ups are waiting for the database. Nothing was changed; try again.',
  ).withParams({ reason: 'sign_ups' });

/**
 * Limits how many sign-ups run at once. The app's `onSignUp` hook may lock the same row for each of them, as Tessera's
 * does with the mint, and a burst would otherwise hold every database connection while it waits for that row.
 */
export class SignUpQueue {
  readonly #open = new Semaphore({ ...LIMITS, atOnce: 2 }, overloaded);
  /** An invite is locked from the start, so a second sign-up could only wait for that lock, and might give up. */
  readonly #invited = new Semaphore({ ...LIMITS, atOnce: 1 }, overloaded);

  run<T>(hasInvite: boolean, signUp: () => Promise<T>): Promise<T> {
    const semaphore = hasInvite ? this.#invited : this.#open;
    return semaphore.run(() =>
      signUp().catch((error: unknown) => {
        // The database is failing, so refuse the queued sign-ups now rather than let each wait for the same failure.
        if (failureOf(error) || error instanceof StoreUnavailableError) semaphore.refuseWaiting();
        throw error;
      }),
    );
  }
}
