import { expect } from 'vitest';
import type { Caller } from '../../support/caller.ts';
import type { Call, Calls } from './calls.ts';

/** One transaction that was tried, known by its note, with all that the servers said of it. */
export interface Attempt {
  note: string;
  actorId: number;
  targetId: number;
  action: string;
  hundredths: number;
  audience: string;
  isSigned?: boolean;
  /** The first 200. */
  acknowledged?: object;
  /** What it may be in the database. `absent` is one of the statuses. */
  mayBe: string[];
  /** Absent if it was on its way while oversight began. */
  isOverseen?: boolean;
  /** Only if it is more than a plain payment or request. */
  kind?:
    | 'reversal'
    | 'funding'
    | 'refundable'
    | 'refund'
    | 'purchase'
    | 'cancellation'
    | 'spending'
    | 'token';
  /** The payment that it pays back. */
  original?: Attempt;
  itemId?: number;
  tokenId?: number;
}

/** The callers' own record, with which the books are compared at the end. */
export class Attempts {
  readonly all: Attempt[] = [];
  oversight: 'off' | 'beginning' | 'on' = 'off';
  readonly #calls: Calls;
  readonly #doubtful: { attempt: Attempt; person: Caller; call: Call }[] = [];

  constructor(calls: Calls) {
    this.#calls = calls;
  }

  add(actor: { id: number }, target: { id: number }, hundredths: number, more: Partial<Attempt> = {}) {
    const attempt: Attempt = {
      note: `${more.kind ?? 'transaction'} ${this.all.length}`,
      actorId: actor.id,
      targetId: target.id,
      action: 'pay',
      hundredths,
      audience: 'private',
      mayBe: ['absent'],
      isOverseen: this.oversight === 'on' || undefined,
      ...more,
    };
    this.all.push(attempt);
    return attempt;
  }

  /** Sends the call, with a key, to each of the servers at once. It may be refused only with one of the codes. */
  async make(attempt: Attempt, person: Caller, servers: number[], call: Call, codes: string[]) {
    const [method, path, body, headers] = call;
    const keyed: Call = [method, path, body, { ...headers, 'idempotency-key': attempt.note }];
    const results = await Promise.all(servers.map((server) => this.#calls.insist(person, server, ...keyed)));
    for (const { status, body } of results) {
      if (status === 200) this.acknowledge(attempt, body);
      else expect(codes, attempt.note).toContain(body.code);
    }
    // A call whose answer was lost may still be in a server's queue, and find funds or stock later.
    if (!attempt.acknowledged && results.some(({ mayBeQueued }) => mayBeQueued))
      this.#doubtful.push({ attempt, person, call: keyed });
  }

  /** Once the servers are idle, a key that has paid must say so. Whatever is refused again must be absent. */
  async settleDoubts() {
    for (const { attempt, person, call } of this.#doubtful) {
      const { status, body } = await this.#calls.insist(person, 0, ...call);
      if (status === 200) this.acknowledge(attempt, body);
    }
  }

  acknowledge(attempt: Attempt, body) {
    attempt.acknowledged ??= body;
    if (this.oversight === 'off') attempt.isOverseen = false;
    expect(body).toEqual(attempt.acknowledged);
    attempt.mayBe = [body.status];
  }
}

export function bodyOf({ targetId, hundredths, note, action, audience }: Attempt) {
  return { targetID: targetId, amount: hundredths / 100, note, action, audience };
}
