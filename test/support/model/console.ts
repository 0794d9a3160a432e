import { involves, leftOf, Model, newTransaction, payerAndPayeeOf } from './members.ts';

const isDisclosed = ({ isOverseen, isReported, by }) => Boolean(isOverseen || isReported || by);

/** The model of a site with one organiser, one moderator and one group. Staff also take part as members. */
export class ConsoleModel extends Model {
  organiser: number;
  moderator: number;
  group: number[];
  /** Grants and charges. */
  operations = [];
  reports = [];

  constructor(userIds: number[], balance: number, { organiser, moderator, group }) {
    super(userIds, balance);
    Object.assign(this, { organiser, moderator, group });
  }

  #isStaff = (id) => id === this.organiser || id === this.moderator;

  /** Whom an operation for everyone reaches. */
  everyoneFor(_kind) {
    return [...this.balances.keys()].filter((id) => !this.#isStaff(id));
  }

  /** What a reset to this balance leaves the account with. */
  resetBalanceOf(_id, balance) {
    return balance;
  }

  #peopleOf(kind, { userIDs, group }) {
    return userIDs ?? (group ? this.group : this.everyoneFor(kind));
  }

  order(by, kind, recipients, amount, note) {
    if (by !== this.organiser) return 'not_allowed';
    const people = this.#peopleOf(kind, recipients);
    const gain = kind === 'grant' ? amount : -amount;
    for (const id of people) this.move(id, gain, { type: kind, note, by });
    this.operations.push({ kind, people, gain, note });
    return this.operations.at(-1);
  }

  undo(by, kind, operation) {
    if (by !== this.organiser) return 'not_allowed';
    if (operation.kind !== kind) return 'operation_not_found';
    if (operation.isUndone) return 'already_undone';
    for (const id of operation.people)
      this.move(id, -operation.gain, { type: 'undo', note: operation.note, by });
    return Object.assign(operation, { isUndone: true });
  }

  reset(by, recipients, balance, note) {
    if (by !== this.organiser) return 'not_allowed';
    const people = this.#peopleOf('reset', recipients);
    for (const id of people) {
      const gain = this.resetBalanceOf(id, balance) - this.balances.get(id);
      if (gain !== 0) this.move(id, gain, { type: 'reset', note, by });
    }
    const requests = this.transactions.filter(
      (transaction) => transaction.status === 'pending' && people.some((id) => involves(transaction, id)),
    );
    for (const request of requests) Object.assign(request, { status: 'cancelled', isReset: true });
    return { people, requests };
  }

  reverse(by, original, note) {
    if (by !== this.organiser) return 'not_allowed';
    if (!this.consoleView(original)) return 'transaction_not_found';
    if (original.status !== 'settled') return 'not_settled';
    const amount = leftOf(original);
    if (amount === 0) return 'already_refunded';
    original.refunded += amount;
    const { isOverseen, isAmountReported } = original;
    const [target, actor] = payerAndPayeeOf(original);
    const content = { actor, target, action: 'pay', amount, audience: 'private', note };
    // It must not tell an amount that the original does not.
    const reversal = newTransaction({ ...content, by, original, isOverseen, isAmountReported });
    this.settle(reversal, actor, target);
    this.transactions.push(reversal);
    return reversal;
  }

  reportTransaction(reporter, transaction) {
    if (!this.view(reporter, transaction)) return 'transaction_not_found';
    transaction.isReported = true;
    transaction.isAmountReported ||= involves(transaction, reporter);
    return this.fileReport(reporter, 'transaction', transaction, transaction.by ?? transaction.actor);
  }

  reportComment(reporter, transaction, comment) {
    const isSeen =
      this.view(reporter, transaction) && this.reactions(reporter, transaction).comments.includes(comment);
    return isSeen ? this.fileReport(reporter, 'comment', comment, comment.author) : 'comment_not_found';
  }

  reportProfile(reporter, id) {
    if (this.relationship(reporter, id) === 'user_not_found') return 'user_not_found';
    return this.fileReport(reporter, 'profile', id, id);
  }

  #openReportsOf = (subject) =>
    this.reports.filter((report) => report.subject === subject && report.status === 'open');

  fileReport(reporter, kind, subject, author) {
    const earlier = this.#openReportsOf(subject).find((report) => report.reporter === reporter);
    if (!earlier) this.reports.push({ reporter, kind, subject, author, status: 'open' });
    return earlier ?? this.reports.at(-1);
  }

  handleReport(by, report, action) {
    const isForOrganisers =
      report.author === this.moderator || (report.kind === 'profile' && this.#isStaff(report.author));
    if (!this.#isStaff(by) || (by === this.moderator && isForOrganisers)) return 'not_allowed';
    if (!this.reports.includes(report)) return 'report_not_found';
    if (report.status === 'hidden' && action === 'dismiss') return 'already_hidden';
    const status = action === 'hide' ? 'hidden' : 'dismissed';
    if (report.status === status) return report;
    const { kind, subject } = report;
    for (const settled of [report, ...this.#openReportsOf(subject)])
      Object.assign(settled, { status, handledBy: by });
    if (action === 'hide' && kind === 'transaction')
      for (const copy of subject.action === 'request'
        ? this.transactions.filter(({ note }) => note === subject.note)
        : [subject])
        copy.note = '';
    if (action === 'hide')
      for (const transaction of this.transactions)
        transaction.comments = transaction.comments.filter((comment) => comment !== subject);
    return report;
  }

  #presentToStaff(viewer, transaction) {
    const { isAmountReported, isOverseen, refunded, amount } = transaction;
    return {
      ...this.present(viewer, transaction),
      ...((isAmountReported || (isOverseen && viewer === this.organiser)) && { amount: amount / 100 }),
      ...(refunded === amount && { refunded: true }),
    };
  }

  /** What the organiser gets to see of it in the console, if anything. */
  consoleView(transaction) {
    const isPublic = transaction.status === 'settled' && transaction.audience === 'public';
    const isSeen = isDisclosed(transaction) || isPublic || this.view(this.organiser, transaction);
    return isSeen ? this.#presentToStaff(this.organiser, transaction) : undefined;
  }

  consoleList(party?) {
    return this.transactions
      .filter((transaction) => isDisclosed(transaction) && (!party || involves(transaction, party)))
      .map((transaction) => this.consoleView(transaction))
      .reverse();
  }

  reportView(viewer, { subject, ...report }) {
    const isComment = this.transactions.some(({ comments }) => comments.includes(subject));
    return {
      ...report,
      transaction: report.kind === 'transaction' ? this.#presentToStaff(viewer, subject) : undefined,
      comment: isComment ? subject : undefined,
    };
  }

  reportList(viewer, status) {
    if (!this.#isStaff(viewer)) return 'not_allowed';
    return this.reports
      .filter((report) => (report.status === 'open') === (status === 'open'))
      .filter(({ author }) => viewer === this.organiser || author !== viewer)
      .map((report) => this.reportView(viewer, report))
      .reverse();
  }

  /** Names how the organiser stands to each transaction between others, so that the test can tell what it has covered. */
  sights() {
    return this.transactions
      .filter((transaction) => !involves(transaction, this.organiser) && !transaction.by)
      .map((transaction) => {
        if (transaction.isOverseen) return this.oversight ? 'overseen' : 'overseen, though it is off now';
        if (transaction.isReported)
          return `reported by ${transaction.isAmountReported ? 'a party' : 'an onlooker'}`;
        if (this.consoleView(transaction)) return 'as a member';
        return this.oversight ? 'unseen, though it is on now' : 'unseen';
      });
  }
}
