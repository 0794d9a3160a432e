import { parse, type SerializeOptions, serialize } from 'cookie';
import { DAY_SECONDS } from '../../base/time.ts';
import { TOKEN_FORM } from '../secrets.ts';
import { isSharedToken } from '../sessions/shared.ts';
import type { RouteReply, RouteRequest } from './route.ts';

const USUAL_SECONDS = 30 * DAY_SECONDS;

/** A cookie that holds one random token. It works whether or not the app has registered a cookie plugin. */
export class TokenCookie {
  readonly name: string;
  readonly #options: SerializeOptions;

  constructor(name: string, secure: boolean) {
    // The prefix keeps a sibling subdomain from planting a cookie of this name.
    this.name = secure ? `__Host-${name}` : name;
    this.#options = { path: '/', httpOnly: true, sameSite: 'lax', secure };
  }

  read(request: RouteRequest): string | undefined {
    const token = parse(request.headers.cookie ?? '')[this.name];
    return token !== undefined && TOKEN_FORM.test(token) ? token : undefined;
  }

  /** The cookie of a shared sign-in ends with the browser, whatever `maxAge` is. */
  write(reply: RouteReply, token: string, maxAge = USUAL_SECONDS): void {
    if (isSharedToken(token)) this.writeUntilBrowserCloses(reply, token);
    else reply.header('set-cookie', serialize(this.name, token, { ...this.#options, maxAge }));
  }

  writeUntilBrowserCloses(reply: RouteReply, token: string): void {
    reply.header('set-cookie', serialize(this.name, token, this.#options));
  }

  clear(reply: RouteReply): void {
    reply.header(
      'set-cookie',
      serialize(this.name, '', { ...this.#options, maxAge: 0, expires: new Date(0) }),
    );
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
