import { AccountsClient } from './accounts-client.ts';
import { member } from './transport.ts';
import type * as api from './types.ts';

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

  /** `friend` asks, or accepts their request. `none` withdraws, declines or unfriends. */
  setRelationship(userID: number, relationship: api.RelationshipWish): Promise<api.Profile> {
    return member(
      'profile',
      this.apiTransport.send('POST', `/profiles/${encodeURIComponent(userID)}`, { body: { relationship } }),
    );
  }

  listFriends(userID: number, query: api.PeoplePaging = {}): Promise<api.FriendsPage> {
    return this.apiTransport.send('GET', `/profiles/${encodeURIComponent(userID)}/friends`, { query });
  }

  listFriendRequests(query: api.FriendRequestQuery = {}): Promise<api.PeoplePage> {
    return this.apiTransport.send('GET', '/me/friend-requests', { query });
  }

  searchProfiles(query: api.SearchQuery): Promise<api.Person[]> {
    return member('profiles', this.apiTransport.send('GET', '/profiles', { query }));
  }

  /** Pays or asks. With an `idempotencyKey`, the call can be repeated and takes effect once. */
  createTransaction(
    body: api.NewTransaction,
    { idempotencyKey }: { idempotencyKey?: string } = {},
  ): Promise<api.Transaction> {
    const headers = idempotencyKey === undefined ? undefined : { 'idempotency-key': idempotencyKey };
    return this.apiTransport.send('POST', '/transactions', { body, headers });
  }

  readFeed(query: api.FeedQuery = {}): Promise<api.TransactionPage> {
    return this.apiTransport.send('GET', '/transactions', { query });
  }

  listOutstanding(query: api.Paging = {}): Promise<api.TransactionPage> {
    return this.apiTransport.send('GET', '/transactions/outstanding', { query });
  }

  getTransaction(id: number): Promise<api.Transaction> {
    return this.apiTransport.send('GET', `/transactions/${encodeURIComponent(id)}`);
  }

  /** Approves, denies or cancels a pending request. */
  answerRequest(id: number, body: api.RequestAnswer): Promise<api.Transaction> {
    return this.apiTransport.send('PUT', `/transactions/${encodeURIComponent(id)}`, { body });
  }
}
