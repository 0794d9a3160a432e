const AUDIENCES = ['private', 'friends', 'public'];
const narrowest = (...audiences) => AUDIENCES.find((audience) => audiences.includes(audience));

/** The rules of the service, as plainly as they can be written. Money is in hundredths. A text is a refusal's code. */
export class Model {
  balances = new Map();
  maxAudiences = new Map();
  /** "a>b" means that a wants to be b's friend. Both ways means that they are friends. */
  wishes = new Set();
  /** "a>b" means that a has blocked b. */
  blocks = new Set();
  transactions = [];
  settled = [];
  splits = [];
  /** Every change of anyone's balance, in order. */
  moves = [];
  /** A person's own credit limit wins over the site's. */
  creditLimits = new Map();
  siteCreditLimit = 0;
  oversight = false;

  constructor(userIds: number[], balance: number) {
    for (const id of userIds) this.move(id, balance, { type: 'opening', note: '' });
  }

  move(owner, amount, cause) {
    const balance = (this.balances.get(owner) ?? 0) + amount;
    this.balances.set(owner, balance);
    this.moves.push({ owner, amount, balance, ...cause });
  }

  movements(viewer) {
    return this.moves
      .filter(({ owner }) => owner === viewer)
      .map(({ type, amount, balance, note, other, by, transaction }) => ({
        ...{ type, amount: amount / 100, balance: balance / 100, other, by },
        ...{ note: transaction?.note ?? note, transactionID: transaction?.id },
      }))
      .reverse();
  }

  relationship(viewer, other) {
    if (viewer === other) return 'me';
    if (this.blocks.has(`${other}>${viewer}`)) return 'user_not_found';
    if (this.blocks.has(`${viewer}>${other}`)) return 'blocked';
    const [mine, theirs] = [this.wishes.has(`${viewer}>${other}`), this.wishes.has(`${other}>${viewer}`)];
    if (mine && theirs) return 'friend';
    if (mine) return 'youRequested';
    return theirs ? 'theyRequested' : 'none';
  }

  everyone(viewer, relationship) {
    return [...this.balances.keys()]
      .filter((other) => this.relationship(viewer, other) === relationship)
      .sort((a, b) => a - b);
  }

  /** Why the viewer cannot turn to the other. */
  block(viewer, other) {
    return { user_not_found: 'user_not_found', blocked: 'user_blocked' }[this.relationship(viewer, other)];
  }

  /** As `block`, for whoever acts or looks. A shared account's member brings their own blocks along. */
  blockFor(viewer, other) {
    return this.block(viewer, other);
  }

  relate(viewer, other, wish) {
    if (viewer === other) return 'self_relationship';
    const block = this.block(viewer, other);
    if (block === 'user_not_found' || (block && wish === 'friend')) return block;
    if (wish === 'friend') this.wishes.add(`${viewer}>${other}`);
    else for (const pair of [`${viewer}>${other}`, `${other}>${viewer}`]) this.wishes.delete(pair);
    if (wish === 'none') this.blocks.delete(`${viewer}>${other}`);
    if (wish === 'blocked') {
      this.blocks.add(`${viewer}>${other}`);
      for (const transaction of this.transactions)
        if (transaction.status === 'pending' && involves(transaction, viewer) && involves(transaction, other))
          Object.assign(transaction, { status: 'cancelled', blocker: viewer });
    }
    return this.relationship(viewer, other);
  }

  /** Only the requests of one split share a note. */
  get nextNote() {
    return `Note ${this.transactions.length}`;
  }

  create(actor, target, action, amount, audience, note = this.nextNote, { ignoresBlocks, ...links } = {}) {
    if (actor === target) return 'self_transaction';
    if (!ignoresBlocks && this.blockFor(actor, target)) return this.blockFor(actor, target);
    const transaction = newTransaction({ actor, target, action, amount, audience, note, ...links });
    transaction.isOverseen = this.oversight;
    const refusal = action === 'pay' && this.pay(transaction, actor, target);
    if (refusal) return refusal;
    this.#limitAudience(transaction);
    this.transactions.push(transaction);
    return transaction;
  }

  /** Deals the hundredths out one by one. */
  split(actor, people, amount, audience) {
    if (people.every((id) => id === actor) || amount < people.length) return 'invalid_field';
    const block = people.map((id) => this.blockFor(actor, id)).find(Boolean);
    if (block) return block;
    const shares = people.map(() => 0);
    for (let dealt = 0; dealt < amount; dealt++) shares[dealt % people.length]++;
    const note = this.nextNote;
    const split = { actor, amount, ownShare: shares[people.indexOf(actor)] ?? 0 };
    split.requests = people.flatMap((id, n) =>
      id === actor ? [] : this.create(actor, id, 'request', shares[n], audience, note, { split }),
    );
    this.splits.push(split);
    return split;
  }

  /** Without an amount, it pays back all that is left. */
  refund(viewer, original, amount, more = {}) {
    if (!this.view(viewer, original)) return 'transaction_not_found';
    const [payer, payee] = payerAndPayeeOf(original);
    if (viewer !== payee) return 'not_allowed';
    if (original.original) return 'not_refundable';
    if (original.status !== 'settled') return 'not_settled';
    if (leftOf(original) === 0 || amount > leftOf(original)) return 'already_refunded';
    const links = { original, ...more };
    const refund = this.create(payee, payer, 'pay', amount ?? leftOf(original), 'private', 'Refund', links);
    if (typeof refund !== 'string') original.refunded += refund.amount;
    return refund;
  }

  answer(viewer, transaction, action, audience) {
    if (!this.view(viewer, transaction)) return 'transaction_not_found';
    if (viewer !== (action === 'cancel' ? transaction.actor : transaction.target)) return 'not_allowed';
    if (transaction.status !== 'pending') return 'not_pending';
    if (action !== 'approve')
      return Object.assign(transaction, { status: action === 'deny' ? 'denied' : 'cancelled' });
    const refusal =
      this.blockFor(viewer, transaction.actor) ?? this.pay(transaction, viewer, transaction.actor);
    if (refusal) return refusal;
    this.#limitAudience(transaction, audience);
    return transaction;
  }

  narrow(viewer, transaction, audience) {
    if (!this.view(viewer, transaction)) return 'transaction_not_found';
    if (!involves(transaction, viewer)) return 'not_allowed';
    if (narrowest(audience, transaction.audience) !== audience) return 'cannot_widen';
    return Object.assign(transaction, { audience });
  }

  narrowAll(viewer, audience) {
    const wider = this.transactions.filter(
      (transaction) =>
        involves(transaction, viewer) && narrowest(audience, transaction.audience) !== transaction.audience,
    );
    for (const transaction of wider) transaction.audience = audience;
    return wider.length;
  }

  #refusalToReact(viewer, transaction) {
    if (!this.view(viewer, transaction)) return 'transaction_not_found';
    return this.block(viewer, transaction.actor) || this.block(viewer, transaction.target)
      ? 'not_allowed'
      : undefined;
  }

  like(viewer, transaction) {
    const refusal = this.#refusalToReact(viewer, transaction);
    if (!refusal) transaction.likes.add(viewer);
    return refusal ?? transaction;
  }

  unlike(viewer, transaction) {
    if (!this.view(viewer, transaction)) return 'transaction_not_found';
    transaction.likes.delete(viewer);
    return transaction;
  }

  comment(viewer, transaction, text) {
    const refusal = this.#refusalToReact(viewer, transaction);
    if (!refusal) transaction.comments.push({ author: viewer, text });
    return refusal ?? transaction.comments.at(-1);
  }

  deleteComment(viewer, transaction, comment) {
    if (!this.view(viewer, transaction)) return 'transaction_not_found';
    if (!this.reactions(viewer, transaction).comments.includes(comment)) return 'comment_not_found';
    if (comment.author !== viewer && !involves(transaction, viewer)) return 'not_allowed';
    transaction.comments.splice(transaction.comments.indexOf(comment), 1);
    return comment;
  }

  reactions(viewer, { actor, target, likes, comments }) {
    const isSeen = (id) =>
      id === actor || id === target || ![viewer, actor, target].some((one) => this.block(one, id));
    return {
      likes: [...likes].filter(isSeen).sort((a, b) => a - b),
      comments: comments.filter(({ author }) => isSeen(author)),
    };
  }

  #limitAudience(transaction, wish?) {
    const { audience, actor, target } = transaction;
    transaction.audience = narrowest(
      audience,
      wish,
      this.maxAudiences.get(actor),
      this.maxAudiences.get(target),
    );
  }

  /** Gives the refusal, if there is one. */
  pay(transaction, payer, payee) {
    const credit = this.creditLimits.get(payer) ?? this.siteCreditLimit;
    if (this.balances.get(payer) + credit < transaction.amount) return 'insufficient_funds';
    this.settle(transaction, payer, payee);
    return undefined;
  }

  settle(transaction, payer, payee) {
    const { action, amount, by } = transaction;
    const cause = { type: action === 'pay' ? 'payment' : 'request', transaction, by };
    this.move(payer, -amount, { ...cause, other: payee });
    this.move(payee, amount, { ...cause, other: payer });
    Object.assign(transaction, { status: 'settled', balancesAfter: new Map(this.balances) });
    this.settled.push(transaction);
  }

  /** What the viewer gets to see of it as a member, if anything. */
  view(viewer, transaction) {
    const { actor, target, status, audience } = transaction;
    if (!involves(transaction, viewer)) {
      if (status !== 'settled' || audience === 'private') return undefined;
      if (this.blockFor(viewer, actor) || this.blockFor(viewer, target)) return undefined;
      const isFriendOfOne = this.everyone(viewer, 'friend').some((friend) => involves(transaction, friend));
      if (audience === 'friends' && !isFriendOfOne) return undefined;
    }
    return this.present(viewer, transaction);
  }

  /** For a viewer who may see it. */
  present(viewer, transaction) {
    const { id, actor, target, action, status, audience, note, by, original } = transaction;
    const { amount, refunded, split, balancesAfter = this.balances } = transaction;
    const { likes, comments } = this.reactions(viewer, transaction);
    return {
      ...{ id, actor, target, action, status, audience, note, isCompleted: status !== 'pending' },
      ...{ likesCount: likes.length, liked: likes.includes(viewer), commentsCount: comments.length },
      ...(transaction.isOverseen && { oversight: true }),
      ...(note === '' && { hidden: true }),
      ...(original && { refundOf: original.id, by }),
      ...(involves(transaction, viewer) && {
        amount: amount / 100,
        balance: balancesAfter.get(viewer) / 100,
        ...(transaction.isReported && !by && { reported: true }),
        ...(refunded === amount && { refunded: true }),
        ...(refunded > 0 && { refundedAmount: refunded / 100 }),
        ...(split?.actor === viewer && { splitID: split.id }),
        ...transaction.forParties,
        ...(transaction.blocker === viewer && { cancelReason: 'block' }),
        ...(transaction.isReset && { cancelReason: 'reset' }),
        ...(this.block(actor, target) && { reactionsClosed: true }),
        ...(this.blocks.has(`${viewer}>${viewer === actor ? target : actor}`) && { otherBlocked: true }),
      }),
    };
  }

  feed(viewer, feed, party) {
    const belongs = {
      friends: (transaction) =>
        [viewer, ...this.everyone(viewer, 'friend')].some((id) => involves(transaction, id)),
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

export const newTransaction = (content) => ({
  ...content,
  status: 'pending',
  refunded: 0,
  likes: new Set(),
  comments: [],
});

export const leftOf = ({ amount, refunded }) => amount - refunded;

export const payerAndPayeeOf = ({ action, actor, target }) =>
  action === 'pay' ? [actor, target] : [target, actor];

export function involves({ actor, target }, id) {
  return actor === id || target === id;
}
