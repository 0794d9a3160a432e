import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { DAY_SECONDS } from '../../../src/base/time.ts';
import type { Caller } from '../../support/caller.ts';
import { daily } from '../../support/standing-orders.ts';
import type { Below, Server } from './calls.ts';
import { DAYS_BEHIND } from './cluster.ts';
import { pick, pickServers, pickTwo, type Scene } from './scene.ts';

export const ORDER_KINDS = ['plain', 'signed', 'wages'] as const;

/** Without it, the runs would crowd out all other work. */
const PAUSE_MS = 150;

/** A standing order that a server has acknowledged. */
export interface StandingOrder {
  id: number;
  kind: (typeof ORDER_KINDS)[number];
  note: string;
  ownerId: number;
  payeeIds: number[];
  hundredths: number;
  /** How many runs were due when it was made. No other falls due during the test. */
  dueCount: number;
}

/** Members make standing orders, and the organiser schedules wages. So the servers nearly always have runs to make. */
export class ScheduleWorkload {
  readonly orders: StandingOrder[] = [];
  readonly #scene: Scene;
  #orderCount = 0;

  constructor(scene: Scene) {
    this.#scene = scene;
  }

  /** One order of each kind that is days behind, and one that is due now. */
  async work(below: Below) {
    const late = ORDER_KINDS.map((kind) => this.#order(below, kind, DAYS_BEHIND - 1));
    await Promise.all([...late, this.#order(below, pick(below, [...ORDER_KINDS]), 0)]);
    await sleep(PAUSE_MS);
  }

  async #order(below: Below, kind: StandingOrder['kind'], daysLate: number) {
    const { people, organiser } = this.#scene;
    const note = `standing order ${this.#orderCount++}`;
    const [payer, payee] = pickTwo(below, people);
    const servers: Server[] = daysLate > 0 ? ['past'] : pickServers(below);
    const dueCount = daysLate + 1;
    // Some have a further run, which must not be made early.
    const schedule = daily(-daysLate * DAY_SECONDS, { count: dueCount + below(2) });
    // Members' are large enough for some runs to be skipped. Wages are small, or nobody would run out of money.
    const hundredths = 1 + below(kind === 'wages' ? 100 : 20_000);
    const terms = { amount: hundredths / 100, note, schedule };
    const [owner, payeeIds] = kind === 'wages' ? [organiser, [payer.id, payee.id]] : [payer, [payee.id]];
    const body =
      kind === 'wages' ? { ...terms, action: 'grant', userIDs: payeeIds } : { ...terms, targetID: payee.id };
    const id = await this.#create(kind, owner, servers, body);
    this.orders.push({ id, kind, note, ownerId: owner.id, payeeIds, hundredths, dueCount });
  }

  async #create(kind: string, owner: Caller, servers: Server[], body): Promise<number> {
    const { calls } = this.#scene;
    const path = kind === 'wages' ? '/admin/standing-orders' : '/standing-orders';
    const options =
      kind === 'signed' && (await calls.succeed(owner, [servers[0]], 'POST', `${path}/challenge`, body));
    const sent = options ? { ...body, assertion: owner.device.authenticate(options.body) } : body;
    const call = ['POST', path, sent, { 'idempotency-key': body.note }];
    if (servers[0] !== 'past') return (await calls.succeed(owner, servers, ...call)).body.standingOrder.id;

    const answer = await calls.insist(owner, 'past', ...call);
    if (answer.status === 200) return answer.body.standingOrder.id;
    // To the other servers its challenge expired long ago, so one of them may have deleted it.
    expect([kind, answer.body.code]).toEqual(['signed', 'signature_mismatch']);
    return this.#create(kind, owner, servers, body);
  }
}
