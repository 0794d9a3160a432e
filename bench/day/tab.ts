// One person with the web app's home page open. It makes the calls that the app makes, and checks their answers.
import type { TransactionPage } from '../../src/payments/schemas.ts';
import type { Notification } from '../../src/server/notifications/schemas.ts';
import { MOST_UNREAD_TO_SEARCH, POLL_MS, REFRESH_RATE } from '../../web/src/api/pace.ts';
import { throttle } from '../../web/src/lib/throttle.ts';
import type { Chance } from '../server/chance.ts';
import type { Person } from '../server/population.ts';
import type { Scene } from '../server/workloads.ts';
import { AUDIENCES, check, makePayment } from '../server/writes.ts';
import type { DueFeeds } from './due-feeds.ts';
import type { News } from './news.ts';
import { PAYMENT_EVERY_MS } from './pace.ts';
import type { Activity, Deed, Traffic } from './traffic.ts';

/** What all tabs share in one trial. */
export interface Moment {
  scene: Scene;
  traffic: Traffic;
  feeds: DueFeeds;
  news: News;
  chance: Chance;
}

interface Inbox {
  notifications: Notification[];
  unreadCount: number;
}

export class Tab {
  readonly person: Person;
  readonly #headers: Record<string, string>;
  #unreadCount = 0;
  /** Between trials, a tab only listens. */
  #moment: Moment | undefined;
  readonly #onStatus = throttle(() => this.#start(this.#refreshLive), REFRESH_RATE);
  readonly #onFeedNews = throttle(() => this.#start(this.#readFeed), REFRESH_RATE);

  constructor(person: Person, headers: Record<string, string>) {
    this.person = person;
    this.#headers = { ...headers, 'background-request': 'true' };
  }

  join(moment: Moment): void {
    this.#moment = moment;
    const { traffic, chance } = moment;
    traffic.repeat(this.#refreshEverything, chance.fraction() * POLL_MS, () => POLL_MS);
    // People pay independently of each other, so the gaps between payments are exponential.
    const gap = (): number => -Math.log(1 - chance.fraction()) * PAYMENT_EVERY_MS;
    traffic.repeat(this.#pay, gap(), gap);
  }

  hear(event: string, data: string): void {
    if (event === 'feed') this.#onFeedNews();
    else if (event === 'status') {
      this.#unreadCount = JSON.parse(data).unreadCount;
      this.#onStatus();
    } else if (event === 'notification') {
      const { transaction }: Notification = JSON.parse(data);
      if (transaction?.target.id === this.person.id) this.#moment?.news.noteHeard(transaction.id);
    }
  }

  #start(deed: Deed): void {
    this.#moment?.traffic.start(deed);
  }

  async #read<T>(
    activity: Activity,
    path: string,
    isRight: (answer: T) => boolean,
    dueAt?: number,
  ): Promise<void> {
    const { body } = await (this.#moment as Moment).traffic.sender(activity, this.#headers, dueAt).send(path);
    check(isRight(JSON.parse(body)), `${path}: ${body}`);
  }

  readonly #readFeed: Deed = (dueAt) => {
    const { feeds } = this.#moment as Moment;
    const due = feeds.pageOf(this.person);
    const isRight = ({ data }: TransactionPage) => feeds.isRight(this.person, data, due);
    return this.#read('feeds', '/transactions?feed=friends&limit=25', isRight, dueAt);
  };

  async #readSession(dueAt: number): Promise<void> {
    await this.#read<{ signedIn: boolean }>('polls', '/site', ({ signedIn }) => signedIn, dueAt);
    await this.#readProfile('polls', '/me', this.person);
  }

  #readProfile(activity: Activity, path: string, { id, friends }: Person): Promise<void> {
    return this.#read<{ profile: { id: number; friendsCount: number } }>(
      activity,
      path,
      ({ profile }) => profile.id === id && profile.friendsCount === friends.size,
    );
  }

  #readInbox(limit: number, dueAt: number): Promise<void> {
    const { id } = this.person;
    const known = this.#unreadCount;
    const isRight = ({ notifications, unreadCount }: Inbox): boolean =>
      unreadCount >= known &&
      notifications.length >= Math.min(limit, known) &&
      notifications.every(({ transaction: t }) => !t || t.actor.id === id || t.target.id === id);
    return this.#read('polls', `/me/notifications?limit=${limit}`, isRight, dueAt);
  }

  /** Nobody asks for money or friendship on this day, so both lists of requests are empty. */
  readonly #refreshLive: Deed = (dueAt) =>
    allOf([
      this.#readSession(dueAt),
      this.#readFeed(dueAt),
      this.#read<TransactionPage>(
        'polls',
        '/transactions/outstanding?direction=incoming&limit=25',
        ({ data }) => data.length === 0,
        dueAt,
      ),
      this.#read<{ people: unknown[] }>(
        'polls',
        '/me/friend-requests?direction=incoming&order=name',
        ({ people }) => people.length === 0,
        dueAt,
      ),
      // The home page searches the unread notifications for a recovery code from staff.
      this.#unreadCount > 0 && this.#readInbox(Math.min(this.#unreadCount, MOST_UNREAD_TO_SEARCH), dueAt),
    ]);

  readonly #refreshEverything: Deed = (dueAt) => allOf([this.#refreshLive(dueAt), this.#readInbox(1, dueAt)]);

  readonly #pay: Deed = async (dueAt) => {
    const { scene, traffic, feeds, news, chance } = this.#moment as Moment;
    const target = chance.of([...this.person.friends]);
    const deal = { actor: this.person, target, audience: chance.of(AUDIENCES) };
    const isFound = ({ profiles }: { profiles: { id: number }[] }) => profiles[0]?.id === target.id;
    await this.#read('payments', `/profiles?query=${target.username}`, isFound, dueAt);
    await this.#readProfile('payments', `/profiles/${target.id}`, target);
    const id = await makePayment(traffic.sender('payments', {}), deal, scene.headersOf, scene.answeredIds);
    feeds.add(id, deal);
    news.noteAnswered(id, target);
    traffic.start(this.#refreshEverything);
  };
}

/** Waits for all, even if one fails, so that no call outlasts its trial. */
async function allOf(calls: unknown[]): Promise<void> {
  for (const outcome of await Promise.allSettled(calls))
    if (outcome.status === 'rejected') throw outcome.reason;
}
