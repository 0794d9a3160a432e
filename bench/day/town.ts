// One server, and the people who are online on it. A trial is a stretch of the day with so many of them.
import { setTimeout as sleep } from 'node:timers/promises';
import { OPERATOR } from '../../src/actors/actor.ts';
import { chunksOf } from '../../src/base/lists.ts';
import type { Database } from '../../src/database/database.ts';
import { changeMember } from '../../src/organising/members/changing.ts';
import { findOnePaymentEach } from '../orders/rush.ts';
import { storeOrders } from '../orders/storing.ts';
import { Chance } from '../server/chance.ts';
import { closestFriendOf } from '../server/population.ts';
import type { Scene } from '../server/workloads.ts';
import { openStream } from '../stream.ts';
import { DueFeeds } from './due-feeds.ts';
import { News } from './news.ts';
import { browseConsole } from './organiser.ts';
import { PEOPLE_PER_DUE_ORDER, PEOPLE_PER_ORGANISER } from './pace.ts';
import { Tab } from './tab.ts';
import { Traffic } from './traffic.ts';

const STREAMS_OPENED_AT_ONCE = 500;
const WARM_UP_MS = 1000;
const ORDER_LEAD_SECONDS = 2;
const ORDER_PATIENCE_MS = 60_000;

export interface Trial extends Pick<Traffic, 'times' | 'refused' | 'hasGivenUp'> {
  slowestNewsMs: number;
}

export class Town {
  readonly #scene: Scene;
  readonly #database: Database;
  readonly #port: number;
  readonly #feeds: DueFeeds;
  readonly #chance = new Chance(6);
  readonly #online: { tab: Tab; close(): void }[] = [];

  constructor(scene: Scene, database: Database, port: number) {
    this.#scene = scene;
    this.#database = database;
    this.#port = port;
    this.#feeds = new DueFeeds(scene.population);
  }

  /** Appoints the organisers, and lets everyone have read what came before today. */
  async prepare(): Promise<void> {
    for (const { id } of this.#organisersFor(this.#scene.payers.length))
      await changeMember(this.#database, OPERATOR, id, { role: 'organiser' });
    await this.#database.longTransaction(({ queries }) => {
      const newest = queries.selectFrom('notifications').select(({ fn }) => fn.max('id').as('id'));
      return queries.updateTable('profiles').set({ read_notification_id: newest }).execute();
    });
  }

  async setOnline(count: number): Promise<void> {
    for (const { close } of this.#online.splice(count)) close();
    const { payers, headersOf } = this.#scene;
    for (const people of chunksOf(payers.slice(this.#online.length, count), STREAMS_OPENED_AT_ONCE)) {
      const opening = people.map(async (person) => {
        const tab = new Tab(person, headersOf(person));
        return {
          tab,
          close: await openStream(this.#port, headersOf(person), (event, data) => tab.hear(event, data)),
        };
      });
      this.#online.push(...(await Promise.all(opening)));
    }
  }

  async runTrial(count: number, seconds: number): Promise<Trial> {
    await this.setOnline(count);
    const people = this.#online.map(({ tab }) => tab.person);
    const owners = this.#chance.shuffled(people).slice(0, Math.ceil(count / PEOPLE_PER_DUE_ORDER));
    const pairs = owners.map((owner) => ({ owner, payee: closestFriendOf(owner) }));
    const traffic = await Traffic.open(this.#port);
    const orders = await storeOrders(this.#database, pairs, ORDER_LEAD_SECONDS);

    const news = new News(new Set(people));
    const moment = { scene: this.#scene, traffic, feeds: this.#feeds, news, chance: this.#chance };
    for (const { tab } of this.#online) tab.join(moment);
    for (const organiser of this.#organisersFor(count)) browseConsole(organiser, moment);
    await traffic.run(WARM_UP_MS, seconds * 1000);

    const slowestNewsMs = await news.slowestMs();
    await this.#awaitOrders(orders);
    const { times, refused, hasGivenUp } = traffic;
    return { times, refused, hasGivenUp, slowestNewsMs };
  }

  #organisersFor(count: number) {
    return this.#scene.population.viewers.usual.slice(0, Math.ceil(count / PEOPLE_PER_ORGANISER));
  }

  async #awaitOrders({ ids, dueAt }: { ids: number[]; dueAt: number }): Promise<void> {
    const { queries } = this.#database;
    const anyDue = queries
      .selectFrom('standing_orders')
      .select('id')
      .where('next_due_at', '<=', dueAt)
      .limit(1);
    while ((await anyDue.executeTakeFirst()) && Date.now() < dueAt * 1000 + ORDER_PATIENCE_MS)
      await sleep(100);
    for (const id of await findOnePaymentEach(queries, ids)) this.#scene.answeredIds.add(id);
  }
}
