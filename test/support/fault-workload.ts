import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import type { Caller } from './caller.ts';

const ANSWERED = { approve: 'settled', deny: 'denied', cancel: 'cancelled' };
const MAX_ATTEMPTS = 2000;

/** One transaction that was tried, known by its note, with all that the servers said of it. */
interface Attempted {
  note: string;
  actorId: number;
  targetId: number;
  action: string;
  hundredths: number;
  audience: string;
  assertion?: object;
  /** The first 200. */
  acknowledged?: object;
  /** What it may be in the database. `absent` is one of the statuses. */
  mayBe: string[];
  /** Absent if it was on its way while oversight began. */
  isOverseen?: boolean;
  /** Of a reversal. */
  original?: Attempted;
}

/** People who pay, ask and answer through any server, and retry as the API tells them to. */
export class Workload {
  readonly attempted: Attempted[] = [];
  readonly counts = { acknowledged: 0, refused: 0, retried: 0, unknownOutcomes: 0, lostAnswers: 0 };
  isRunning = true;
  oversight: 'off' | 'beginning' | 'on' = 'off';
  readonly #people: Caller[];
  readonly #urls: string[];

  constructor(people: Caller[], urls: string[]) {
    this.#people = people;
    this.#urls = urls;
  }

  /** @param below Gives seeded whole numbers under its argument. */
  async work(below: (limit: number) => number) {
    const pick = (choices) => choices[below(choices.length)];
    while (this.isRunning) {
      const actor = pick(this.#people);
      const target = pick(this.#people.filter((person) => person !== actor));
      const style = pick(['keyed', 'keyed', 'doubled', 'unkeyed', 'signed', 'request', 'request']);
      const answer = pick(['approve', 'approve', 'deny', 'cancel']);
      const firstServer = below(this.#urls.length);
      const entry: Attempted = {
        note: `transaction ${this.attempted.length}`,
        actorId: actor.id,
        targetId: target.id,
        action: style === 'request' ? 'request' : 'pay',
        // Large enough for people to run out.
        hundredths: 1 + below(20_000),
        audience: pick(['private', 'public']),
        mayBe: ['absent'],
        isOverseen: this.oversight === 'on' || undefined,
      };
      this.attempted.push(entry);

      if (style === 'signed') await this.#sign(actor, entry, firstServer);
      if (style === 'unkeyed') await this.#payOnce(actor, entry, firstServer);
      else await this.#create(actor, entry, style === 'doubled' ? [0, 1] : [firstServer]);
      if (style === 'request')
        await this.#answer(answer === 'cancel' ? actor : target, entry, answer, firstServer);
    }
  }

  async #sign(actor: Caller, entry: Attempted, server: number) {
    const { body } = await this.insist(actor, server, 'POST', '/transactions/challenge', bodyOf(entry));
    entry.assertion = actor.device.authenticate(body);
  }

  async #payOnce(actor: Caller, entry: Attempted, server: number) {
    const { status, body } = await this.#send(actor, server, 'POST', '/transactions', bodyOf(entry));
    if (status === 200) this.#acknowledge(entry, body);
    else if (status === 0 || body.outcome === 'unknown') entry.mayBe = ['absent', 'settled'];
  }

  async #create(actor: Caller, entry: Attempted, servers: number[]) {
    const key = { 'idempotency-key': entry.note };
    const results = await Promise.all(
      servers.map((server) => this.insist(actor, server, 'POST', '/transactions', bodyOf(entry), key)),
    );
    // A call whose answer was lost may still be in a server's queue, and find funds later.
    if (results.some(({ mayBeQueued }) => mayBeQueued)) entry.mayBe = ['absent', 'settled'];
    for (const { status, body } of results) {
      if (status === 200) this.#acknowledge(entry, body);
      else expect([entry.action, body.code]).toEqual(['pay', 'insufficient_funds']);
    }
  }

  async #answer(person: Caller, entry: Attempted, action: string, server: number) {
    const path = `/transactions/${entry.acknowledged.id}`;
    const { status, body, mayBeQueued, wasInDoubt } = await this.insist(person, server, 'PUT', path, {
      action,
    });
    if (body.code === 'insufficient_funds') {
      entry.mayBe = mayBeQueued ? ['pending', 'settled'] : ['pending'];
      return;
    }
    // Nobody else answers this request, so only a lost attempt of our own can have come first.
    if (status !== 200)
      expect({ code: body.code, wasInDoubt }).toEqual({ code: 'not_pending', wasInDoubt: true });
    entry.mayBe = [ANSWERED[action]];
  }

  #acknowledge(entry: Attempted, body) {
    entry.acknowledged ??= body;
    if (this.oversight === 'off') entry.isOverseen = false;
    expect(body).toEqual(entry.acknowledged);
    entry.mayBe = [body.status];
  }

  /** Goes from server to server until one gives a verdict. */
  async insist(person: Caller, firstServer: number, ...call) {
    let [mayBeQueued, wasInDoubt] = [false, false];
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const { status, body } = await this.#send(person, firstServer + attempt, ...call);
      if (status !== 0 && status !== 503) return { status, body, mayBeQueued, wasInDoubt };
      mayBeQueued ||= status === 0;
      wasInDoubt ||= status === 0 || body.outcome === 'unknown';
      if (attempt === 0) this.counts.retried++;
      await sleep(Math.min(attempt * 10, 100));
    }
    throw new Error('The servers never recovered.');
  }

  /** Status 0 is an answer that never came. */
  async #send(person: Caller, server: number, ...call) {
    const url = this.#urls[server % this.#urls.length];
    const caller = Object.assign(Object.create(person), { url });
    const { status, body, text } = await caller.send(...call).catch(() => ({ status: 0 }));
    expect([0, 200, 400, 409, 503], text).toContain(status);
    if (status === 200) this.counts.acknowledged++;
    if (status === 400) this.counts.refused++;
    if (status === 0) this.counts.lostAnswers++;
    if (body?.outcome === 'unknown') this.counts.unknownOutcomes++;
    if (status === 0 || status === 503) await sleep(5);
    return { status, body };
  }
}

function bodyOf({ targetId, hundredths, note, action, audience, assertion }: Attempted) {
  return { targetID: targetId, amount: hundredths / 100, note, action, audience, assertion };
}
