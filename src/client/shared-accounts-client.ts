import type * as api from '../shared-accounts/schemas.ts';
import { type AccountsClient, transportOf } from './accounts-client.ts';
import { member, type Transport } from './transport.ts';

export type { AccountRole } from '../actors/roles.ts';
export { SHARED_ACCOUNT_LIMITS } from '../shared-accounts/limits.ts';
export type {
  AccountMember,
  AccountMemberPage,
  AccountMemberPaging,
  MembershipChange,
  NewSharedAccount,
  SharedAccount,
  SharedAccountPage,
  SharedAccountPaging,
} from '../shared-accounts/schemas.ts';

const accountPath = (id: number): string => `/accounts/${encodeURIComponent(id)}`;
const memberPath = (id: number, userID: number): string =>
  `${accountPath(id)}/members/${encodeURIComponent(userID)}`;

/**
 * Opens shared accounts and manages their members. It uses the sign-in of the client that it is given. To pay from such
 * an account, give that client the option `actingAs`.
 *
 * @example
 * const shared = new SharedAccountsClient(tessera);
 * const cafe = await shared.openAccount({ username: 'cafe', name: 'The Café' });
 * await shared.setMember(cafe.id, friend.id, { role: 'spender', dailyLimit: 20 });
 */
export class SharedAccountsClient {
  readonly #transport: Transport;

  constructor(client: AccountsClient) {
    this.#transport = transportOf(client);
  }

  openAccount(body: api.NewSharedAccount): Promise<api.SharedAccount> {
    return member('account', this.#transport.send('POST', '/accounts', { body }));
  }

  listAccounts(query: api.SharedAccountPaging = {}): Promise<api.SharedAccountPage> {
    return this.#transport.send('GET', '/me/accounts', { query });
  }

  getAccount(id: number): Promise<api.SharedAccount> {
    return member('account', this.#transport.send('GET', accountPath(id)));
  }

  /** For an owner, after a recent passkey check. Its balance goes to the mint, and a debt must be paid off first. */
  async closeAccount(id: number): Promise<void> {
    await this.#transport.send('DELETE', accountPath(id));
  }

  listMembers(id: number, query: api.AccountMemberPaging = {}): Promise<api.AccountMemberPage> {
    return this.#transport.send('GET', `${accountPath(id)}/members`, { query });
  }

  /** For an owner, after a recent passkey check. Adds the person, or changes their place. Gives all members. */
  setMember(id: number, userID: number, body: api.MembershipChange): Promise<api.AccountMember[]> {
    return member('members', this.#transport.send('PUT', memberPath(id, userID), { body }));
  }

  /** With one's own id, it leaves the account. Removing another owner needs a recent passkey check. */
  async removeMember(id: number, userID: number): Promise<void> {
    await this.#transport.send('DELETE', memberPath(id, userID));
  }
}
