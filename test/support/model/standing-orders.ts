import { involves } from './members.ts';
import { ShopModel } from './shop.ts';

const MAX_LATE_RUNS = 12;

const isLive = ({ status }) => status === 'active' || status === 'paused';
/** In Unix seconds. The calendar has its own tests, so these schedules are whole days of UTC. */
const dueOf = ({ start, period }, number) => start + (number - 1) * period;
const hasRun = ({ count }, number) => number <= (count ?? Infinity);

/** The whole model: it adds standing orders, those of members and the organiser's for a group. */
export class EconomyModel extends ShopModel {
  standingOrders = [];

  /** An organiser's grant or charge has no `target`. */
  schedule(terms) {
    const { actor, target, action, amount } = terms;
    if (!target && actor !== this.organiser) return 'not_allowed';
    const refusal =
      this.permit(actor, 'request') ?? (actor === target ? 'self_transaction' : this.blockFor(actor, target));
    if (refusal) return refusal;
    const member = actor === this.account ? this.member : undefined;
    if (action === 'pay' && amount > (this.members.get(member)?.dailyLimit ?? Infinity))
      return 'spender_limit';
    const note = `Order ${this.standingOrders.length}`;
    this.standingOrders.push({ ...terms, member, note, status: 'active', nextRun: 1, runs: [] });
    return this.standingOrders.at(-1);
  }

  /** The other party learns of an order from its first run that they are told of. */
  standingOrdersOf(viewer, side) {
    const isShown = (order) => side === 'actor' || this.runsFor(viewer, order).length > 0;
    return this.standingOrders
      .filter((order) => order.target && order[side] === viewer && isShown(order))
      .reverse();
  }

  runsFor(viewer, { actor, runs }) {
    return runs
      .filter(({ outcome }) => viewer === actor || outcome === 'made' || outcome === 'skipped')
      .reverse();
  }

  changeSchedule(viewer, order, action) {
    if (this.permit(viewer, 'request')) return 'not_allowed';
    if (this.standingOrdersOf(viewer, 'target').includes(order)) return 'not_allowed';
    if (!this.standingOrdersOf(viewer, 'actor').includes(order)) return 'standing_order_not_found';
    if (order.member && order.member !== this.member && this.roleOf(this.member) !== 'owner')
      return 'not_allowed';
    const status = { pause: 'paused', resume: 'active', cancel: 'cancelled' }[action];
    if (order.status === status) return order;
    if (!isLive(order)) return 'standing_order_ended';
    order.status = status;
    if (action === 'resume')
      while (order.status === 'active' && this.#nextDue(order) < this.now) this.#pass(order);
    return order;
  }

  #nextDue = (order) => dueOf(order, order.nextRun);

  #pass(order) {
    order.nextRun++;
    if (!hasRun(order, order.nextRun)) order.status = 'finished';
  }

  /** Moves the clock, and makes the runs that are then due, in the order of their times. Gives those runs. */
  wait(seconds) {
    this.now += seconds;
    const isDue = (order, number) =>
      order.status === 'active' && hasRun(order, number) && dueOf(order, number) <= this.now;
    const runs = [];
    const record = (order, run) => runs.push(order.runs[order.runs.push(run) - 1]);
    for (const order of this.standingOrders) {
      const first = order.nextRun;
      while (isDue(order, order.nextRun + MAX_LATE_RUNS)) order.nextRun++;
      const missedCount = order.nextRun - first;
      if (missedCount > 0) record(order, { number: order.nextRun - 1, outcome: 'missed', missedCount });
    }
    for (;;) {
      const due = this.standingOrders.filter((order) => isDue(order, order.nextRun));
      const [order] = due.sort((left, right) => this.#nextDue(left) - this.#nextDue(right));
      if (!order) return runs;
      record(order, { number: order.nextRun, ...this.#run(order) });
      this.#pass(order);
    }
  }

  #run({ id, actor, target, member, action, amount, audience, note, keyFingerprint }) {
    if (!target)
      return { outcome: 'made', operation: this.order(actor, action, { group: true }, amount, note) };
    this.member = member;
    const forParties = { standingOrderID: id, keyFingerprint };
    const result = this.create(actor, target, action, amount, audience, note, { forParties });
    if (typeof result !== 'string') return { outcome: 'made', transaction: result };
    return { outcome: result === 'insufficient_funds' ? 'skipped' : 'refused', reason: result };
  }

  #stop(findReason) {
    for (const order of this.standingOrders.filter((one) => isLive(one) && one.target)) {
      const stopReason = findReason(order);
      if (stopReason) Object.assign(order, { status: 'stopped', stopReason });
    }
  }

  relate(viewer, other, wish) {
    const result = super.relate(viewer, other, wish);
    this.#stop(({ actor, member, target }) => {
      if (this.block(actor, target) === 'user_blocked') return 'block';
      return (this.block(actor, target) || (member && this.block(member, target))) && 'unavailable';
    });
    return result;
  }

  reset(...call) {
    const result = super.reset(...call);
    this.#stop((order) => result.people?.some((id) => involves(order, id)) && 'reset');
    return result;
  }

  setMember(...call) {
    return this.#afterMembership(super.setMember(...call));
  }

  removeMember(...call) {
    return this.#afterMembership(super.removeMember(...call));
  }

  #afterMembership(result) {
    this.#stop(({ member }) => member && !['owner', 'spender'].includes(this.roleOf(member)) && 'membership');
    return result;
  }

  standingOrderView(viewer, order) {
    const { id, status, actor, target, action, amount, audience, keyFingerprint } = order;
    const note = viewer === actor || order.runs.some(({ outcome }) => outcome === 'made') ? order.note : '';
    const isActive = status === 'active';
    return {
      ...{ id, status, actor, target, action, amount: amount / 100, note, audience, keyFingerprint },
      ...{ nextRun: isActive ? order.nextRun : null, dateNext: isActive ? this.#nextDue(order) : null },
      ...(viewer === actor && { by: order.member, stopReason: order.stopReason }),
    };
  }

  runView(order, { transaction, operation, ...run }) {
    return {
      ...run,
      dateDue: dueOf(order, run.number),
      transactionID: transaction?.id,
      operationID: operation?.id,
    };
  }
}
