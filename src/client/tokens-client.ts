import type * as api from '../tokens/schemas.ts';
import { type AccountsClient, transportOf } from './accounts-client.ts';
import type { Transport } from './transport.ts';

export type { TokenScope } from '../actors/roles.ts';
export { TOKEN_LIMITS } from '../tokens/limits.ts';
export type { CreatedToken, NewToken, Token, TokenPage, TokenPaging } from '../tokens/schemas.ts';

/**
 * Makes and revokes tokens. It uses the sign-in of the client that it is given. To call with a token, give a client the
 * option `token`.
 *
 * @example
 * const { token } = await new TokensClient(tessera).createToken({ name: 'Tips', scopes: ['pay'], dailyLimit: 5 });
 */
export class TokensClient {
  readonly #transport: Transport;

  constructor(client: AccountsClient) {
    this.#transport = transportOf(client);
  }

  /** Needs a recent passkey check. The answer's `token` is given only this once. */
  createToken(body: api.NewToken): Promise<api.CreatedToken> {
    return this.#transport.send('POST', '/me/tokens', { body });
  }

  listTokens(query: api.TokenPaging = {}): Promise<api.TokenPage> {
    return this.#transport.send('GET', '/me/tokens', { query });
  }

  async revokeToken(id: number): Promise<void> {
    await this.#transport.send('DELETE', `/me/tokens/${encodeURIComponent(id)}`);
  }
}
