import { ConsoleModel } from './console.ts';

const DAY = 86_400;
const PERMISSIONS = { owner: ['request', 'pay', 'manage'], spender: ['request', 'pay'], viewer: [] };

/** Adds one shared account. Whatever is done or seen as that account is done or seen by `member`. */
export class SharedAccountModel extends ConsoleModel {
  account: number;
  member: number;
  /** Each member's role and daily limit. */
  members = new Map();
  spendings = [];
  now: number;

  constructor(userIds: number[], balance: number, { account, owner, now, ...cast }) {
    super(userIds, balance, cast);
    Object.assign(this, { account, now });
    this.balances.set(account, 0);
    this.creditLimits.set(account, 0);
    this.members.set(owner, { role: 'owner', dailyLimit: null });
  }

  roleOf(id) {
    return this.members.get(id)?.role;
  }

  /** Gives the refusal if the member's role does not allow it. */
  permit(actor, permission) {
    const isAllowed = actor !== this.account || PERMISSIONS[this.roleOf(this.member)]?.includes(permission);
    return isAllowed ? undefined : 'not_allowed';
  }

  #isLastOwner(id) {
    const owners = [...this.members.keys()].filter((one) => this.roleOf(one) === 'owner');
    return owners.length === 1 && owners[0] === id;
  }

  setMember(by, id, role, dailyLimit) {
    if (this.roleOf(by) !== 'owner') return 'not_allowed';
    if (this.members.has(id)) {
      if (role !== 'owner' && this.#isLastOwner(id)) return 'last_owner';
    } else {
      const block = this.block(this.account, id) ?? this.block(by, id);
      if (block) return block;
      if (by !== this.organiser && this.relationship(by, id) !== 'friend') return 'not_allowed';
    }
    return this.members.set(id, { role, dailyLimit });
  }

  removeMember(by, id) {
    if (by === id ? !this.members.has(by) : this.roleOf(by) !== 'owner') return 'not_allowed';
    if (this.#isLastOwner(id)) return 'last_owner';
    this.members.delete(id);
    return this.members;
  }

  spentBy(member) {
    return this.spendings
      .filter((spending) => spending.member === member && spending.time > this.now - DAY)
      .reduce((sum, { amount }) => sum + amount, 0);
  }

  blockFor(viewer, other) {
    const isOwnToo = viewer === this.account && other !== this.account;
    return this.block(viewer, other) ?? (isOwnToo ? this.block(this.member, other) : undefined);
  }

  everyoneFor(kind) {
    return super.everyoneFor(kind).filter((id) => kind === 'reset' || id !== this.account);
  }

  resetBalanceOf(id, balance) {
    return id === this.account ? 0 : balance;
  }

  create(actor, target, action, ...rest) {
    if (actor === target) return this.permit(actor, 'request') ?? 'self_transaction';
    return this.#signedBy(actor, this.permit(actor, action) ?? super.create(actor, target, action, ...rest));
  }

  split(actor, ...rest) {
    return this.permit(actor, 'request') ?? super.split(actor, ...rest);
  }

  refund(viewer, ...rest) {
    return this.permit(viewer, 'pay') ?? super.refund(viewer, ...rest);
  }

  answer(viewer, transaction, action, audience) {
    const result = this.permit(viewer, 'request') ?? super.answer(viewer, transaction, action, audience);
    return action === 'cancel' ? result : this.#signedBy(viewer, result);
  }

  #signedBy(actor, result) {
    if (actor === this.account && typeof result !== 'string') result.member = this.member;
    return result;
  }

  pay(transaction, payer, payee) {
    if (payer !== this.account) return super.pay(transaction, payer, payee);
    const { member, now: time } = this;
    const { amount } = transaction;
    if (this.spentBy(member) + amount > (this.members.get(member).dailyLimit ?? Infinity))
      return 'spender_limit';
    const refusal = super.pay(transaction, payer, payee);
    if (!refusal) this.spendings.push({ member, amount, time });
    return refusal;
  }

  /** Only the account's members learn which of them acted. */
  present(viewer, transaction) {
    const { member } = transaction;
    return {
      ...super.present(viewer, transaction),
      ...(member && viewer === this.account && { by: member, byMember: true }),
    };
  }

  movements(viewer) {
    const memberOf = ({ transactionID }) => this.transactions.find(({ id }) => id === transactionID)?.member;
    return super
      .movements(viewer)
      .map((move) => (viewer === this.account ? { ...move, by: move.by ?? memberOf(move) } : move));
  }
}
