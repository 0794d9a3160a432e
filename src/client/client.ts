import { AccountsClient } from './accounts-client.ts';
import { headersOf, type Retryable } from './retryable.ts';
import { checkSigningOptions, type SigningOptions, type SigningWish } from './signing.ts';
import { member } from './transport.ts';
import type * as api from './types.ts';
import { type NotificationWatcher, watch } from './watching.ts';

const pathOf = (transactionID: number, rest = ''): string =>
  `/transactions/${encodeURIComponent(transactionID)}${rest}`;

/**
 * The Tessera API, for browsers and Node. Outside a browser, each client keeps its own sign-in.
 * Every failure throws `TesseraError`.
 *
 * @example
 * const tessera = new TesseraClient({ baseUrl: 'https://pay.example.com' });
 * const optionsJSON = await tessera.beginSignIn();
 * await tessera.finishCeremony(await startAuthentication({ optionsJSON }));
 * await tessera.createTransaction({ targetID: 2, amount: '12.50', note: 'Lunch' }, { idempotencyKey });
 */
export class TesseraClient extends AccountsClient {
  getSite(): Promise<api.Site> {
    return this.apiTransport.send('GET', '/site');
  }

  /** @internal Only the demo has this route. */
  async startDemoTour(): Promise<void> {
    await this.apiTransport.send('PUT', '/demo/tour');
  }

  getMe(): Promise<api.Profile> {
    return member('profile', this.apiTransport.send('GET', '/me'));
  }

  /** An absent field is kept, and `null` clears it. */
  updateMe(body: api.ProfileChanges): Promise<void> {
    return this.apiTransport.send('PUT', '/me', { body });
  }

  getSettings(): Promise<api.Settings> {
    return this.apiTransport.send('GET', '/me/settings');
  }

  /** An absent field is kept. Raising or clearing the daily limit needs a recent passkey check. */
  updateSettings(body: api.SettingsChanges): Promise<api.Settings> {
    return this.apiTransport.send('PUT', '/me/settings', { body });
  }

  getProfile(userID: number): Promise<api.Profile> {
    return member('profile', this.apiTransport.send('GET', `/profiles/${encodeURIComponent(userID)}`));
  }

  /**
   * `friend` asks, or accepts their request. `none` withdraws, declines, unfriends or unblocks. With `expected`, it is
   * refused if the relationship has changed since it was shown.
   */
  setRelationship(
    userID: number,
    relationship: api.RelationshipWish,
    { expected }: Pick<api.RelationshipChange, 'expected'> = {},
  ): Promise<api.Profile> {
    const body = { relationship, expected };
    return member(
      'profile',
      this.apiTransport.send('POST', `/profiles/${encodeURIComponent(userID)}`, { body }),
    );
  }

  listFriends(userID: number, query: api.OrderedPeoplePaging = {}): Promise<api.FriendsPage> {
    return this.apiTransport.send('GET', `/profiles/${encodeURIComponent(userID)}/friends`, { query });
  }

  listFriendRequests(query: api.FriendRequestQuery = {}): Promise<api.PeoplePage> {
    return this.apiTransport.send('GET', '/me/friend-requests', { query });
  }

  /** Whether an invite still works, and whom it is for. It needs no sign-in. */
  checkInvite(invite: string): Promise<api.InviteWelcome> {
    return this.apiTransport.send('POST', '/signup/invite', { body: { invite } });
  }

  listBlocked(query: api.OrderedPeoplePaging = {}): Promise<api.PeoplePage> {
    return this.apiTransport.send('GET', '/me/blocked', { query });
  }

  async searchProfiles(query: api.SearchQuery): Promise<api.Person[]> {
    return (await this.searchProfilesPage(query)).profiles;
  }

  /** As `searchProfiles`, and says whether more people match. */
  searchProfilesPage(query: api.SearchQuery): Promise<api.SearchPage> {
    return this.apiTransport.send('GET', '/profiles', { query });
  }

  /** Pays or asks. */
  createTransaction(body: api.NewTransaction, options: Retryable = {}): Promise<api.Transaction> {
    return this.apiTransport.send('POST', '/transactions', { body, headers: headersOf(options) });
  }

  /** What a payment, request, refund or split made under this key, if it has so far. Changes nothing. */
  findOutcome(idempotencyKey: string): Promise<api.Transaction | undefined> {
    const headers = headersOf({ idempotencyKey });
    return member('transaction', this.apiTransport.send('GET', '/transactions/outcome', { headers }));
  }

  /** Makes all of the requests, or none. */
  splitBill(body: api.NewSplit, options: Retryable = {}): Promise<api.Split> {
    return this.apiTransport.send('POST', '/transactions/split', { body, headers: headersOf(options) });
  }

  /** The bills that you have split, the newest first. */
  listSplits(query: api.SplitPaging = {}): Promise<api.SplitPage> {
    return this.apiTransport.send('GET', '/splits', { query });
  }

  getSplit(id: number): Promise<api.KeptSplit> {
    return member('split', this.apiTransport.send('GET', `/splits/${encodeURIComponent(id)}`));
  }

  /** Reminds everyone who has not answered, and has had no reminder in the last 24 hours. */
  remindOfSplit(id: number): Promise<api.SplitReminder> {
    return this.apiTransport.send('POST', `/splits/${encodeURIComponent(id)}/remind`);
  }

  /** By default all that is left. To sign it, give `beginSigning` a private payment of that amount to the payer. */
  refund(id: number, body: api.NewRefund = {}, options: Retryable = {}): Promise<api.Transaction> {
    return this.apiTransport.send('POST', pathOf(id, '/refund'), { body, headers: headersOf(options) });
  }

  /** A payment's refunds and its reversal, the newest first. */
  listRefunds(id: number, query: api.RefundPaging = {}): Promise<api.TransactionPage> {
    return this.apiTransport.send('GET', pathOf(id, '/refunds'), { query });
  }

  /**
   * Gives the options for a passkey, having checked that their challenge is for this wish. Send its answer as the
   * `assertion` of `createTransaction` or `answerRequest`.
   */
  async beginSigning(wish: SigningWish): Promise<SigningOptions> {
    const body = 'request' in wish ? { transactionID: wish.request.id, audience: wish.audience } : wish;
    const options = await this.apiTransport.send<SigningOptions>('POST', '/transactions/challenge', { body });
    await checkSigningOptions(options, wish);
    return options;
  }

  getReceipt(id: number): Promise<api.Receipt> {
    return this.apiTransport.send('GET', pathOf(id, '/receipt'));
  }

  readFeed(query: api.FeedQuery = {}): Promise<api.TransactionPage> {
    return this.apiTransport.send('GET', '/transactions', { query });
  }

  listOutstanding(query: api.OutstandingQuery = {}): Promise<api.TransactionPage> {
    return this.apiTransport.send('GET', '/transactions/outstanding', { query });
  }

  /** Denied and cancelled requests. `status` and `cancelReason` say how each ended. */
  listEndedRequests(query: api.EndedQuery = {}): Promise<api.TransactionPage> {
    return this.apiTransport.send('GET', '/transactions/ended', { query });
  }

  getTransaction(id: number): Promise<api.Transaction> {
    return this.apiTransport.send('GET', pathOf(id));
  }

  /** Approves, denies or cancels a pending request. */
  answerRequest(id: number, body: api.RequestAnswer, options: Retryable = {}): Promise<api.Transaction> {
    return this.apiTransport.send('PUT', pathOf(id), { body, headers: headersOf(options) });
  }

  /** Works even if they have blocked you, when `setRelationship` does not. */
  async blockOtherParty(id: number): Promise<void> {
    await this.apiTransport.send('POST', pathOf(id, '/block'));
  }

  remind(id: number): Promise<api.Transaction> {
    return this.apiTransport.send('POST', pathOf(id, '/remind'));
  }

  narrowTransaction(id: number, audience: api.Audience): Promise<api.Transaction> {
    return this.apiTransport.send('PUT', pathOf(id, '/audience'), { body: { audience } });
  }

  /** Gives how many had a wider audience. */
  narrowAllTransactions(audience: api.Audience): Promise<number> {
    return member(
      'narrowed',
      this.apiTransport.send('PUT', '/me/transactions/audience', { body: { audience } }),
    );
  }

  like(id: number): Promise<api.Transaction> {
    return this.apiTransport.send('PUT', pathOf(id, '/like'));
  }

  unlike(id: number): Promise<api.Transaction> {
    return this.apiTransport.send('DELETE', pathOf(id, '/like'));
  }

  listLikes(id: number, query: api.PeoplePaging = {}): Promise<api.PeoplePage> {
    return this.apiTransport.send('GET', pathOf(id, '/likes'), { query });
  }

  listComments(id: number, query: api.CommentPaging = {}): Promise<api.CommentPage> {
    return this.apiTransport.send('GET', pathOf(id, '/comments'), { query });
  }

  addComment(id: number, text: string): Promise<api.Comment> {
    return member('comment', this.apiTransport.send('POST', pathOf(id, '/comments'), { body: { text } }));
  }

  async deleteComment(id: number, commentID: number): Promise<void> {
    await this.apiTransport.send('DELETE', pathOf(id, `/comments/${encodeURIComponent(commentID)}`));
  }

  /** Staff then see what was reported. Of a transaction they see the amount too, if you are a party. */
  async report(body: api.NewReport): Promise<void> {
    await this.apiTransport.send('POST', '/reports', { body });
  }

  /** Every change of one's balance, the newest first. */
  listMovements(query: api.MovementPaging = {}): Promise<api.MovementPage> {
    return this.apiTransport.send('GET', '/me/movements', { query });
  }

  getBalanceHistory(query: api.BalanceHistoryQuery = {}): Promise<api.BalanceHistory> {
    return this.apiTransport.send('GET', '/me/balance-history', { query });
  }

  /** The whole CSV text. */
  getStatement(query: api.StatementQuery = {}): Promise<string> {
    return this.apiTransport.send('GET', '/me/statement', { query, isText: true });
  }

  /** The statement as a file with its name, for a page to save. */
  downloadStatement(query: api.StatementQuery = {}): Promise<File> {
    return this.apiTransport.download('/me/statement', query);
  }

  /** What `exportData` gives, as a file with its name. */
  downloadData(): Promise<File> {
    return this.apiTransport.download('/me/export');
  }

  statementUrl(query: api.StatementQuery = {}): string {
    return this.apiTransport.urlOf('/me/statement', query);
  }

  listNotifications(query: api.NotificationPaging = {}): Promise<api.NotificationPage> {
    return this.apiTransport.send('GET', '/me/notifications', { query });
  }

  /** That one and all older ones, or else all. Gives how many are still unread. */
  markNotificationsRead(lastNotificationID?: number): Promise<number> {
    const body = { lastNotificationID };
    return member('unreadCount', this.apiTransport.send('POST', '/me/notifications/read', { body }));
  }

  /** Reconnects as often as it has to, and misses nothing once it has begun. Gives the function that stops it. */
  watchNotifications(watcher: NotificationWatcher): () => void {
    return watch(this.apiTransport, watcher, () => this.isSignedIn());
  }
}
