import { type AccountsClient, transportOf } from './accounts-client.ts';
import type * as api from './admin-types.ts';
import { headersOf, type Retryable } from './retryable.ts';
import type {
  RunPage,
  RunPaging,
  StandingOrderChange,
  StandingOrderPaging,
} from './standing-orders-client.ts';
import { member, type Transport } from './transport.ts';
import type { Profile, Transaction, TransactionPage } from './types.ts';

const pathOf = (list: string, id: number, rest = ''): string =>
  `/admin/${list}/${encodeURIComponent(id)}${rest}`;

/**
 * The console's API, for organisers and moderators. It uses the sign-in of the client that it is given.
 *
 * @example
 * const admin = new AdminClient(tessera);
 * await admin.grant({ group: 'Blue', amount: 25, note: 'Wages' }, { idempotencyKey });
 */
export class AdminClient {
  readonly #transport: Transport;

  constructor(client: AccountsClient) {
    this.#transport = transportOf(client);
  }

  /** For a member of a site that has no organiser. Needs a recent passkey check. */
  becomeOrganiser(code: string): Promise<Profile> {
    return member('profile', this.#transport.send('POST', '/me/organiser', { body: { code } }));
  }

  listMembers(query: api.MemberQuery = {}): Promise<api.MemberPage> {
    return this.#transport.send('GET', '/admin/members', { query });
  }

  getMember(id: number): Promise<api.Member> {
    return member('member', this.#transport.send('GET', pathOf('members', id)));
  }

  /** An absent field is kept. Changing the role needs a recent passkey check. */
  updateMember(id: number, body: api.MemberChanges): Promise<api.Member> {
    return member('member', this.#transport.send('PATCH', pathOf('members', id), { body }));
  }

  /** Needs a recent passkey check. */
  async deleteMember(id: number): Promise<void> {
    await this.#transport.send('DELETE', pathOf('members', id));
  }

  /** Its code can take over the account. Needs a recent passkey check. */
  issueRecovery(id: number): Promise<api.IssuedRecovery> {
    return this.#transport.send('POST', pathOf('members', id, '/recovery'));
  }

  listGroups(): Promise<api.GroupList['groups']> {
    return member('groups', this.#transport.send('GET', '/admin/groups'));
  }

  /** Gives how many joined or left. */
  changeGroup(body: api.GroupChange): Promise<number> {
    return member('count', this.#transport.send('PATCH', '/admin/groups', { body }));
  }

  listInvites(query: api.InviteQuery = {}): Promise<api.InvitePage> {
    return this.#transport.send('GET', '/admin/invites', { query });
  }

  createInvites(body: api.NewInvites = {}, options: Retryable = {}): Promise<api.Invite[]> {
    return member(
      'invites',
      this.#transport.send('POST', '/admin/invites', { body, headers: headersOf(options) }),
    );
  }

  async revokeInvite(id: number): Promise<void> {
    await this.#transport.send('DELETE', pathOf('invites', id));
  }

  /** Gives how many of them were open. */
  revokeInvites(inviteIDs: number[]): Promise<number> {
    return member('count', this.#transport.send('POST', '/admin/invites/revoke', { body: { inviteIDs } }));
  }

  /** Safe to repeat: whoever has a card keeps it. */
  importRoster(body: api.RosterInput): Promise<api.RosterAnswer> {
    return this.#transport.send('POST', '/admin/roster', { body });
  }

  /** Those that are still open. */
  listCards(query: { group?: string } = {}): Promise<api.OpenCards> {
    return this.#transport.send('GET', '/admin/cards', { query });
  }

  listCardGroups(): Promise<api.CardGroups['groups']> {
    return member('groups', this.#transport.send('GET', '/admin/cards/groups'));
  }

  /** What a grant, charge or reset would do. Changes nothing. */
  reviewOperation(body: api.ReviewInput): Promise<api.Review> {
    return this.#transport.send('POST', '/admin/operations/review', { body });
  }

  grant(body: api.NewGrantOrCharge, options: Retryable = {}): Promise<api.OperationDone> {
    return this.#transport.send('POST', '/admin/grants', { body, headers: headersOf(options) });
  }

  /** It may overdraw. */
  charge(body: api.NewGrantOrCharge, options: Retryable = {}): Promise<api.OperationDone> {
    return this.#transport.send('POST', '/admin/charges', { body, headers: headersOf(options) });
  }

  undoGrant(id: number, options: Retryable = {}): Promise<api.OperationDone> {
    return this.#transport.send('POST', pathOf('grants', id, '/undo'), { headers: headersOf(options) });
  }

  undoCharge(id: number, options: Retryable = {}): Promise<api.OperationDone> {
    return this.#transport.send('POST', pathOf('charges', id, '/undo'), { headers: headersOf(options) });
  }

  /** Sets balances and cancels pending requests. Needs a recent passkey check. */
  reset(body: api.NewReset, options: Retryable = {}): Promise<api.OperationDone> {
    return this.#transport.send('POST', '/admin/reset', { body, headers: headersOf(options) });
  }

  /** What the call with this idempotency key did, or `undefined` if it has not arrived. */
  findOperationOutcome(idempotencyKey: string): Promise<api.OperationDone | undefined> {
    const headers = headersOf({ idempotencyKey });
    return member('operation', this.#transport.send('GET', '/admin/operations/outcome', { headers }));
  }

  listOperations(query: api.OperationPaging = {}): Promise<api.OperationPage> {
    return this.#transport.send('GET', '/admin/operations', { query });
  }

  /** Schedules a grant or a charge. Each run is an ordinary one, which can be undone. */
  createStandingOrder(
    body: api.NewMintStandingOrder,
    options: Retryable = {},
  ): Promise<api.MintStandingOrder> {
    const call = { body, headers: headersOf(options) };
    return member('standingOrder', this.#transport.send('POST', '/admin/standing-orders', call));
  }

  /** The order that you made under this key, or `undefined` if the call has not arrived. */
  findStandingOrderOutcome(idempotencyKey: string): Promise<api.MintStandingOrder | undefined> {
    const headers = headersOf({ idempotencyKey });
    return member(
      'standingOrder',
      this.#transport.send('GET', '/admin/standing-orders/outcome', { headers }),
    );
  }

  /** Those of all organisers, the newest first. */
  listStandingOrders(query: StandingOrderPaging = {}): Promise<api.MintStandingOrderPage> {
    return this.#transport.send('GET', '/admin/standing-orders', { query });
  }

  getStandingOrder(id: number): Promise<api.MintStandingOrder> {
    return member('standingOrder', this.#transport.send('GET', pathOf('standing-orders', id)));
  }

  listStandingOrderRuns(id: number, query: RunPaging = {}): Promise<RunPage> {
    return this.#transport.send('GET', pathOf('standing-orders', id, '/runs'), { query });
  }

  /** Pauses, resumes or cancels the order of any organiser. */
  changeStandingOrder(id: number, body: Pick<StandingOrderChange, 'action'>): Promise<api.MintStandingOrder> {
    return member('standingOrder', this.#transport.send('PUT', pathOf('standing-orders', id), { body }));
  }

  /** The transactions that were made under oversight, reported or made by a reversal. */
  listDisclosed(query: api.DisclosedQuery = {}): Promise<TransactionPage> {
    return this.#transport.send('GET', '/admin/transactions', { query });
  }

  getDisclosed(id: number): Promise<Transaction> {
    return this.#transport.send('GET', pathOf('transactions', id));
  }

  reverseTransaction(id: number, note: string, options: Retryable = {}): Promise<Transaction> {
    const call = { body: { note }, headers: headersOf(options) };
    return this.#transport.send('POST', pathOf('transactions', id, '/reverse'), call);
  }

  listReports(query: api.ReportQuery = {}): Promise<api.ReportPage> {
    return this.#transport.send('GET', '/admin/reports', { query });
  }

  /** Hiding erases the text for good. */
  handleReport(id: number, action: api.ReportVerdict['action']): Promise<api.Report> {
    return member('report', this.#transport.send('PUT', pathOf('reports', id), { body: { action } }));
  }

  getSettings(): Promise<api.ConsoleSettings> {
    return this.#transport.send('GET', '/admin/settings');
  }

  /** An absent field is kept. Needs a recent passkey check. */
  updateSettings(body: api.ConsoleSettingsChanges): Promise<api.ConsoleSettings> {
    return this.#transport.send('PUT', '/admin/settings', { body });
  }

  getOverview(query: api.OverviewQuery = {}): Promise<api.Overview> {
    return this.#transport.send('GET', '/admin/overview', { query });
  }

  getAudit(): Promise<api.Audit> {
    return member('audit', this.#transport.send('GET', '/admin/audit'));
  }

  /** Does not wait for its end, which `getAudit` tells. While one is running, it starts no second. */
  startAudit(): Promise<api.Audit> {
    return member('audit', this.#transport.send('POST', '/admin/audit'));
  }

  /** As CSV. */
  downloadBalances(query: api.BalancesQuery = {}): Promise<File> {
    return this.#transport.download('/admin/balances.csv', query);
  }

  /** As CSV: the mint's movements, and the settled transactions of `listDisclosed`. */
  downloadMovements(query: api.MovementsQuery = {}): Promise<File> {
    return this.#transport.download('/admin/movements.csv', query);
  }

  /** Only if the operator allows it. Needs a recent passkey check. */
  downloadBackup(): Promise<File> {
    return this.#transport.download('/admin/backup');
  }

  readLog(query: api.LogQuery = {}): Promise<api.LogPage> {
    return this.#transport.send('GET', '/admin/log', { query });
  }
}
