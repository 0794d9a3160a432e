// How one server shares out its calls, so that receivers which keep it waiting leave room for the others.
import type { Receiver } from '../receivers.ts';

export const CALLS_AT_ONCE = { server: 256, host: 128, slowReceivers: 64, account: 16, receiver: 8 } as const;

type Callee = Pick<Receiver, 'id' | 'account_id' | 'host' | 'is_slow'>;

/** Whose deliveries need not be read at present. */
export interface Busy {
  receiverIds: number[];
  hosts: string[];
  areSlowOnes: boolean;
}

export class Slots {
  /** An entry for each call that is under way. */
  readonly #calls: Callee[] = [];

  get isFull(): boolean {
    return this.#calls.length >= CALLS_AT_ONCE.server;
  }

  get busy(): Busy {
    const distinct = [...new Map(this.#calls.map((callee) => [callee.id, callee])).values()];
    return {
      receiverIds: distinct.filter((callee) => this.#hasItsShare(callee)).map(({ id }) => id),
      hosts: [...new Set(distinct.map(({ host }) => host))].filter((host) => this.#isHostBusy(host)),
      areSlowOnes: this.#areSlowOnesBusy(),
    };
  }

  /** Gives whether there was room. */
  take(callee: Callee): boolean {
    if (this.isFull || this.#hasItsShare(callee) || this.#isHostBusy(callee.host)) return false;
    if (callee.is_slow && this.#areSlowOnesBusy()) return false;
    this.#calls.push(callee);
    return true;
  }

  /** @param callee The same object that took the slot. */
  release(callee: Callee): void {
    this.#calls.splice(this.#calls.indexOf(callee), 1);
  }

  /** The account's limit never denies a receiver its first call, or its owner's other receivers could delay it. */
  #hasItsShare({ id, account_id }: Callee): boolean {
    const own = this.#count('id', id);
    if (own === 0) return false;
    return own >= CALLS_AT_ONCE.receiver || this.#count('account_id', account_id) >= CALLS_AT_ONCE.account;
  }

  #isHostBusy(host: string): boolean {
    return this.#count('host', host) >= CALLS_AT_ONCE.host;
  }

  #areSlowOnesBusy(): boolean {
    return this.#count('is_slow', 1) >= CALLS_AT_ONCE.slowReceivers;
  }

  #count<Key extends keyof Callee>(key: Key, value: Callee[Key]): number {
    return this.#calls.filter((callee) => callee[key] === value).length;
  }
}
