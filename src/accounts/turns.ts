import { ApiError } from '../api/errors.ts';
import { failureOf } from '../database/errors.ts';
import { WaitingLine } from '../database/waiting-line.ts';

const AT_ONCE = 2;
const MAX_WAITING = 1000;
const MAX_WAIT_MS = 20_000;

const overloaded = (): ApiError =>
  new ApiError(503, 'overloaded', 'Sign-ups are waiting for the database. Nothing was changed; try again.');

/**
 * Lets a crowd's sign-ups through a few at a time. They may all need one row of the app's, and would otherwise hold
 * every connection while they wait for it.
 */
export class Turns {
  readonly #line = new WaitingLine<{ start(): void; refuse(error: ApiError): void }>(MAX_WAITING);
  #running = 0;

  async take<T>(work: () => Promise<T>): Promise<T> {
    if (this.#running < AT_ONCE) this.#running++;
    else
      await new Promise<void>((start, refuse) => this.#line.join({ start, refuse }) || refuse(overloaded()));
    let maxWaitMs = MAX_WAIT_MS;
    try {
      return await work();
    } catch (error) {
      // The database is in trouble, and nobody should wait their turn to hear that.
      if (failureOf(error)) maxWaitMs = 0;
      throw error;
    } finally {
      for (const { refuse } of this.#line.takeWaitingOver(maxWaitMs)) refuse(overloaded());
      const [next] = this.#line.take(1);
      if (next) next.start();
      else this.#running--;
    }
  }
}
