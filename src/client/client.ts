import { TesseraError } from './error.ts';
import { type ClientOptions, Transport } from './transport.ts';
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
export class TesseraClient {
  readonly #transport: Transport;

  constructor(options: ClientOptions = {}) {
    this.#transport = new Transport(options);
  }

  getSite(): Promise<api.Site> {
    return this.#transport.send('GET', '/site');
  }

  beginSignUp(body: api.SignUpInput): Promise<api.PublicKeyCredentialCreationOptionsJSON> {
    return this.#transport.send('POST', '/signup/public-key/challenge', { body });
  }

  beginSignIn(body: api.SignInInput = {}): Promise<api.PublicKeyCredentialRequestOptionsJSON> {
    return this.#transport.send('POST', '/login/public-key/challenge', { body });
  }

  /** Sends the authenticator's answer to either kind of options. The client is then signed in. */
  finishCeremony(body: api.RegistrationResponseJSON | api.AuthenticationResponseJSON): Promise<api.SignedIn> {
    return this.#transport.send('POST', '/login/public-key', { body });
  }

  async signOut(): Promise<void> {
    await this.#transport.send('POST', '/logout');
  }

  async isSignedIn(): Promise<boolean> {
    try {
      await this.#transport.send('GET', '/checkAuthentication');
      return true;
    } catch (error) {
      if (error instanceof TesseraError && error.status === 401) return false;
      throw error;
    }
  }

  getMe(): Promise<api.Profile> {
    return profileOf(this.#transport.send('GET', '/me'));
  }

  /** An absent field is kept, and `null` clears it. */
  updateMe(body: api.ProfileChanges): Promise<void> {
    return this.#transport.send('PUT', '/me', { body });
  }

  getProfile(userID: number): Promise<api.Profile> {
    return profileOf(this.#transport.send('GET', `/profiles/${encodeURIComponent(userID)}`));
  }

  /** `friend` asks, or accepts their request. `none` withdraws, declines or unfriends. */
  setRelationship(userID: number, relationship: api.RelationshipWish): Promise<api.Profile> {
    return profileOf(
      this.#transport.send('POST', `/profiles/${encodeURIComponent(userID)}`, { body: { relationship } }),
    );
  }

  listFriends(userID: number, query: api.PeoplePaging = {}): Promise<api.FriendsPage> {
    return this.#transport.send('GET', `/profiles/${encodeURIComponent(userID)}/friends`, { query });
  }

  listFriendRequests(query: api.FriendRequestQuery = {}): Promise<api.PeoplePage> {
    return this.#transport.send('GET', '/me/friend-requests', { query });
  }

  async searchProfiles(query: api.SearchQuery): Promise<api.Person[]> {
    return (await this.#transport.send<{ profiles: api.Person[] }>('GET', '/profiles', { query })).profiles;
  }

  /** Pays or asks. With an `idempotencyKey`, the call can be repeated and takes effect once. */
  createTransaction(
    body: api.NewTransaction,
    { idempotencyKey }: { idempotencyKey?: string } = {},
  ): Promise<api.Transaction> {
    const headers = idempotencyKey === undefined ? undefined : { 'idempotency-key': idempotencyKey };
    return this.#transport.send('POST', '/transactions', { body, headers });
  }

  readFeed(query: api.FeedQuery = {}): Promise<api.TransactionPage> {
    return this.#transport.send('GET', '/transactions', { query });
  }

  listOutstanding(query: api.Paging = {}): Promise<api.TransactionPage> {
    return this.#transport.send('GET', '/transactions/outstanding', { query });
  }

  getTransaction(id: number): Promise<api.Transaction> {
    return this.#transport.send('GET', `/transactions/${encodeURIComponent(id)}`);
  }

  /** Approves, denies or cancels a pending request. */
  answerRequest(id: number, body: api.RequestAnswer): Promise<api.Transaction> {
    return this.#transport.send('PUT', `/transactions/${encodeURIComponent(id)}`, { body });
  }
}

async function profileOf(answer: Promise<{ profile: api.Profile }>): Promise<api.Profile> {
  return (await answer).profile;
}
