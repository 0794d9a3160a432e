const AUDIENCES = ['private', 'friends', 'public'];

/** The rules of the service, as plainly as they can be written. Money is in hundredths. */
export class Model {
  balances = new Map();
  /** "a>b" means that a wants to be b's friend. Both ways means that they are friends. */
  wishes = new Set();
  transactions = [];
  settled = [];

  constructor(userIds: number[], balance: number) {
    for (const id of userIds) this.balances.set(id, balance);
  }

  relationship(viewer, other) {
    if (viewer === other) return 'me';
    const [mine, theirs] = [this.wishes.has(`${viewer}>${other}`), this.wishes.has(`${other}>${viewer}`)];
    if (mine && theirs) return 'friend';
    if (mine) return 'youRequested';
    return theirs ? 'theyRequested' : 'none';
  }

  friendsOf(viewer) {
    return [...this.balances.keys()].filter((other) => this.relationship(viewer, other) === 'friend');
  }

  relate(viewer, other, wish) {
    if (viewer === other) return 'self_relationship';
    if (wish === 'friend') this.wishes.add(`${viewer}>${other}`);
    else for (const pair of [`${viewer}>${other}`, `${other}>${viewer}`]) this.wishes.delete(pair);
    return this.relationship(viewer, other);
  }

  /** Gives the transaction, or the code of the refusal. */
  create(actor, target, action, amount, audience) {
    if (actor === target) return 'self_transaction';
    const transaction = { actor, target, action, amount, audience, status: 'pending' };
    if (action === 'pay' && !this.#settle(transaction, actor, target)) return 'insufficient_funds';
    this.transactions.push(transaction);
    return transaction;
  }

  answer(viewer, transaction, action, audience) {
    if (!this.view(viewer, transaction)) return 'transaction_not_found';
    if (viewer !== (action === 'cancel' ? transaction.actor : transaction.target)) return 'not_allowed';
    if (transaction.status !== 'pending') return 'not_pending';
    if (action !== 'approve')
      return Object.assign(transaction, { status: action === 'deny' ? 'denied' : 'cancelled' });
    if (!this.#settle(transaction, transaction.target, transaction.actor)) return 'insufficient_funds';
    transaction.audience = AUDIENCES.find(
      (candidate) => candidate === audience || candidate === transaction.audience,
    );
    return transaction;
  }

  #settle(transaction, payer, payee) {
    if (this.balances.get(payer) < transaction.amount) return false;
    this.balances.set(payer, this.balances.get(payer) - transaction.amount);
    this.balances.set(payee, this.balances.get(payee) + transaction.amount);
    Object.assign(transaction, { status: 'settled', balancesAfter: new Map(this.balances) });
    this.settled.push(transaction);
    return true;
  }

  /** What the viewer gets to see of it, if anything. */
  view(viewer, transaction) {
    const {
      id,
      actor,
      target,
      action,
      status,
      audience,
      amount,
      balancesAfter = this.balances,
    } = transaction;
    const shown = { id, actor, target, action, status, audience, isCompleted: status !== 'pending' };
    if (involves(transaction, viewer))
      return { ...shown, amount: amount / 100, balance: balancesAfter.get(viewer) / 100 };
    if (status !== 'settled' || audience === 'private') return undefined;
    const isFriendOfOne = this.friendsOf(viewer).some((friend) => involves(transaction, friend));
    return audience === 'public' || isFriendOfOne ? shown : undefined;
  }

  feed(viewer, feed, party) {
    const belongs = {
      friends: (transaction) => [viewer, ...this.friendsOf(viewer)].some((id) => involves(transaction, id)),
      user: (transaction) => involves(transaction, party),
      betweenUs: (transaction) =>
        party !== viewer && involves(transaction, viewer) && involves(transaction, party),
    };
    return this.#latestFirst(viewer, this.settled.filter(belongs[feed]));
  }

  outstanding(viewer) {
    return this.#latestFirst(
      viewer,
      this.transactions.filter(({ status }) => status === 'pending'),
    );
  }

  #latestFirst(viewer, transactions) {
    return transactions.toReversed().flatMap((transaction) => this.view(viewer, transaction) ?? []);
  }
}

function involves({ actor, target }, id) {
  return actor === id || target === id;
}
