import type { CookieSerializeOptions } from '@fastify/cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { SESSION_LIFETIME_SECONDS } from './accounts.ts';
import { TOKEN_FORM } from './secrets.ts';

/** A cookie that holds one random token. */
export class TokenCookie {
  readonly name: string;
  readonly #options: CookieSerializeOptions;

  constructor(name: string, secure: boolean) {
    // The prefix keeps a sibling subdomain from planting a cookie of this name.
    this.name = secure ? `__Host-${name}` : name;
    this.#options = { path: '/', httpOnly: true, sameSite: 'lax', secure };
  }

  read(request: FastifyRequest): string | undefined {
    const token = request.cookies[this.name];
    return token !== undefined && TOKEN_FORM.test(token) ? token : undefined;
  }

  write(reply: FastifyReply, token: string): void {
    reply.setCookie(this.name, token, { ...this.#options, maxAge: SESSION_LIFETIME_SECONDS });
  }

  clear(reply: FastifyReply): void {
    reply.clearCookie(this.name, this.#options);
  }
}

export interface AccountCookies {
  /** Ties challenges to the client that asked. It outlives a sign-in, so a second tab can still finish. */
  client: TokenCookie;
  session: TokenCookie;
}

export function accountCookies(secure: boolean): AccountCookies {
  return {
    client: new TokenCookie('tessera_client', secure),
    session: new TokenCookie('tessera_session', secure),
  };
}
