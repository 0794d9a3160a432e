import { TesseraError } from './error.ts';
import { type ClientOptions, member, Transport } from './transport.ts';
import type * as api from './types.ts';

const transports = new WeakMap<AccountsClient, Transport>();

/** @internal For a client of further routes that shares this one's sign-in. */
export const transportOf = (client: AccountsClient): Transport => transports.get(client) as Transport;

/**
 * The account routes, of a Tessera server or of any app with its accounts. Calls that need a recent passkey
 * check throw `reauthentication_required` until `reauthenticate` has passed.
 */
export class AccountsClient {
  /** @internal */
  protected readonly apiTransport: Transport;

  constructor(options: ClientOptions = {}) {
    this.apiTransport = new Transport(options);
    transports.set(this, this.apiTransport);
  }

  /** Whether `beginSignUp` would pass, and if not, why. */
  checkSignUp(body: api.SignUpInput): Promise<api.SignUpVerdict> {
    return this.apiTransport.send('POST', '/signup/public-key/check', { body });
  }

  beginSignUp(body: api.SignUpInput): Promise<api.PublicKeyCredentialCreationOptionsJSON> {
    return this.apiTransport.send('POST', '/signup/public-key/challenge', { body });
  }

  beginSignIn(body: api.SignInInput = {}): Promise<api.PublicKeyCredentialRequestOptionsJSON> {
    return this.apiTransport.send('POST', '/login/public-key/challenge', { body });
  }

  /**
   * Sends the authenticator's response to the options from `beginSignUp` or `beginSignIn`. The client is then signed
   * in.
   */
  finishCeremony(body: api.RegistrationResponseJSON | api.AuthenticationResponseJSON): Promise<api.SignedIn> {
    return this.apiTransport.send('POST', '/login/public-key', { body });
  }

  async signOut(): Promise<void> {
    await this.apiTransport.send('POST', '/logout');
  }

  async isSignedIn(): Promise<boolean> {
    try {
      await this.apiTransport.send('GET', '/checkAuthentication');
      return true;
    } catch (error) {
      if (error instanceof TesseraError && error.status === 401) return false;
      // Only a token that still works is refused in this way.
      if (error instanceof TesseraError && error.code === 'not_allowed') return true;
      throw error;
    }
  }

  /** Why the sign-in of this client's cookie has ended. Nothing if it has not, or if there is no cookie. */
  async getSignedOutReason(): Promise<api.SignedOutReason | undefined> {
    return (await this.apiTransport.send<api.SignedOut>('GET', '/logout/reason')).reason;
  }

  /** Tells the server that someone is there, so that a shared sign-in does not end as idle. */
  keepAlive(): Promise<api.KeptAlive> {
    return this.apiTransport.send('POST', '/me/keep-alive', { isBackground: false });
  }

  beginReauthentication(): Promise<api.PublicKeyCredentialRequestOptionsJSON> {
    return this.apiTransport.send('POST', '/me/reauthenticate/challenge');
  }

  async reauthenticate(body: api.AuthenticationResponseJSON): Promise<void> {
    await this.apiTransport.send('POST', '/me/reauthenticate', { body });
  }

  listPasskeys(): Promise<api.PasskeyList> {
    return this.apiTransport.send('GET', '/me/passkeys');
  }

  beginAddingPasskey(body: api.PasskeyWish = {}): Promise<api.PublicKeyCredentialCreationOptionsJSON> {
    return this.apiTransport.send('POST', '/me/passkeys/challenge', { body });
  }

  /** After `recover`, this also signs the client in. */
  addPasskey(body: api.RegistrationResponseJSON & { name?: string }): Promise<api.Passkey> {
    return member('passkey', this.apiTransport.send('POST', '/me/passkeys', { body }));
  }

  renamePasskey(id: number, name: string): Promise<api.Passkey> {
    return member(
      'passkey',
      this.apiTransport.send('PATCH', `/me/passkeys/${encodeURIComponent(id)}`, { body: { name } }),
    );
  }

  /** Also ends the sign-ins that were made with it. */
  removePasskey(id: number): Promise<api.Ended> {
    return this.apiTransport.send('DELETE', `/me/passkeys/${encodeURIComponent(id)}`);
  }

  listSessions(): Promise<api.Session[]> {
    return member('sessions', this.apiTransport.send('GET', '/me/sessions'));
  }

  endSession(id: number): Promise<api.Ended> {
    return this.apiTransport.send('DELETE', `/me/sessions/${encodeURIComponent(id)}`);
  }

  getRecoveryStatus(): Promise<api.RecoveryStatus> {
    return this.apiTransport.send('GET', '/me/recovery-codes');
  }

  /** Earlier codes stop working, and these are never shown again. */
  createRecoveryCodes(): Promise<string[]> {
    return member('codes', this.apiTransport.send('POST', '/me/recovery-codes'));
  }

  /** Spends a code. The client can then add a passkey, and do nothing else. With a `retryKey`, it can be repeated. */
  recover(body: api.RecoveryInput): Promise<api.Recovering> {
    return this.apiTransport.send('POST', '/recover', { body });
  }

  /** Gives a challenge for one enrolment or one signed request. */
  beginAppAttest(): Promise<string> {
    return member('challenge', this.apiTransport.send('POST', '/me/app-attest/challenge'));
  }

  enrolAppKey(body: api.AppKeyEnrolment): Promise<api.AppKey> {
    return member('key', this.apiTransport.send('POST', '/me/app-attest', { body }));
  }

  listAppKeys(): Promise<api.AppKey[]> {
    return member('keys', this.apiTransport.send('GET', '/me/app-attest'));
  }

  /** Deletes the given key, or all of the account's keys if none is given. */
  async dropAppKeys(keyId?: string): Promise<void> {
    await this.apiTransport.send('DELETE', '/me/app-attest', { query: { keyId } });
  }

  listEvents(query: api.EventPaging = {}): Promise<api.EventPage> {
    return this.apiTransport.send('GET', '/me/events', { query });
  }

  exportData(): Promise<Record<string, unknown>> {
    return this.apiTransport.send('GET', '/me/export');
  }

  async deleteAccount(): Promise<void> {
    await this.apiTransport.send('DELETE', '/me');
  }
}
