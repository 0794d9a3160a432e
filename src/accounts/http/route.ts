// What a route is, whichever framework serves it. Fastify's requests and replies fit these types as they are.
import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import type { Static, TSchema } from 'typebox';
import type { Log } from '../../base/log.ts';
import type { Accounts } from '../accounts.ts';
import type { SignIn } from '../sessions/callers.ts';

export type Access = 'open' | 'signedIn' | 'recentlyVerified';

/** Who may call a route, and how its calls are counted. */
export interface RouteRules {
  /** Default `signedIn`. `recentlyVerified` also needs a passkey check from the last 5 minutes. */
  access?: Access;
  /** Also admits someone who has used a recovery code. */
  allowsRecovery?: boolean;
  /** For a form on another site that posts here. Such a request counts as signed out, and is not refused. */
  allowsForeignWrites?: boolean;
  /** Rate-limited by address even when signed in, since each sign-up would bring a new allowance. */
  isCeremony?: boolean;
  /** Has an allowance of its own, so that a class that types usernames cannot use up the one for signing up. */
  isSentWhileTyping?: boolean;
  /** @internal Signed-out calls use the address's allowance of this name, and leave its general one alone. */
  addressAllowance?: string;
  /** Programs call it by themselves, so a call does not keep a shared sign-in going. */
  isBackground?: boolean;
  /** Its work grows with the account's data, so it also has a lower limit. */
  isCostly?: boolean;
}

/** What identifying the caller adds to a request. */
export interface Identity {
  signIn: SignIn | undefined;
  /** In place of `signIn` after a recovery code, so that no route can take one for the other. */
  recovery: SignIn | undefined;
  /** @internal */
  identifiedAtMs: number;
}

export interface RouteRequest<Body = unknown, Query = unknown, Params = unknown> extends Identity {
  method: string;
  headers: IncomingHttpHeaders;
  /** The client's address, if it is known. */
  ip: string | undefined;
  routeOptions: { config: RouteRules; schema?: object };
  body: Body;
  query: Query;
  params: Params;
  log: Log;
}

export interface RouteReply {
  /** A second `set-cookie` is added to the first. Any other header is replaced. */
  header(name: string, value: string | number): unknown;
  /** Node's own response, which tells whether the caller has hung up. */
  raw?: { destroyed: boolean };
}

export interface Route<
  Body extends TSchema = TSchema,
  Query extends TSchema = TSchema,
  Params extends TSchema = TSchema,
  Answer extends TSchema = TSchema,
> {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  url: string;
  /** It came after the first release, when an app may already have had a route there, which then wins. */
  isReplaceable?: boolean;
  config?: RouteRules;
  /** A GET route also answers HEAD, unless this is `false`. */
  exposeHeadRoute?: boolean;
  schema: {
    tags: string[];
    operationId: string;
    summary: string;
    body?: Body;
    querystring?: Query;
    params?: Params;
    response: { 200: Answer };
  };
  /** Bytes and streams are sent as they are, and anything else as JSON. */
  handle(
    accounts: Accounts,
    request: RouteRequest<Static<Body>, Static<Query>, Static<Params>>,
    reply: RouteReply,
  ): Promise<NoInfer<Static<Answer>> | Buffer | Readable>;
}

/** Types a route's handler from its schemas. */
export function route<
  Body extends TSchema,
  Query extends TSchema,
  Params extends TSchema,
  Answer extends TSchema,
>(declared: Route<Body, Query, Params, Answer>): Route {
  return declared as Route;
}
