import { CookieJar } from './cookie-jar.ts';
import { type ErrorParams, TesseraError } from './error.ts';

const DEFAULT_TIMEOUT_MS = 30_000;

export interface ClientOptions {
  /** Such as `https://pay.example.com`. Default: the page's own origin. */
  baseUrl?: string;
  /** A program's token, which takes the place of a sign-in. */
  token?: string;
  /** How long one call may take. Default 30 seconds. */
  timeoutMs?: number;
  /** The account that the page is showing. A write fails with `account_changed` if another is signed in by then. */
  expectedUserID?: () => number | undefined;
  /**
   * The id of a shared account, or a function that gives it for each call. Calls about money, feeds, items and the profile
   * are then that account's. Those about passkeys, sign-ins and recovery stay the person's own.
   */
  actingAs?: number | (() => number | undefined);
  /** Marks every call as one that nobody has asked for. Only `keepAlive` then keeps a shared sign-in going. */
  isBackground?: boolean;
  /** Asks for the `params` of errors, with which an app can put them in its own words. */
  errorParams?: boolean;
  /** A call that the server has refused waits for this before it throws. An app can load its words for errors here. */
  onRefusal?: () => void | Promise<void>;
  fetch?: typeof fetch;
}

interface Call {
  query?: Record<string, string | number | undefined>;
  body?: object;
  headers?: Record<string, string>;
  /** Returns a successful response as text, without its byte-order mark, instead of parsing it as JSON. */
  isText?: boolean;
  /** Takes the place of the client's option. */
  isBackground?: boolean;
}

export interface Events {
  addEventListener(type: string, listener: (event: { data: string; lastEventId: string }) => void): void;
  close(): void;
}

type EventsConstructor = new (url: string, options: { withCredentials: boolean }) => Events;

export class Transport {
  readonly #options: ClientOptions;
  readonly #cookies = new CookieJar();

  constructor(options: ClientOptions) {
    this.#options = options;
  }

  async send<Answer>(
    method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE',
    path: string,
    call: Call = {},
  ): Promise<Answer> {
    const headers = { ...(method !== 'GET' && this.#expectedUserHeader()), ...call.headers };
    const { response, text } = await this.#withDeadline(async (signal) => {
      const response = await this.#request(method, path, { ...call, headers }, signal);
      return { response, text: await response.text() };
    });
    if (response.ok && call.isText) return text as Answer;
    const json = parseJson(text);
    if (response.ok && (json !== undefined || text === '')) return json as Answer;
    throw await this.#refusal(response, json);
  }

  /** The deadline is for the start of the answer only, because a large file can take long on a slow connection. */
  async download(path: string, query?: Call['query']): Promise<File> {
    const call = { query, headers: this.#expectedUserHeader() };
    const response = await this.#withDeadline((signal) => this.#request('GET', path, call, signal));
    const content = await response.blob().catch((cause) => {
      throw new TesseraError(0, 'network_error', 'The connection broke before the end of the file.', {
        cause,
        params: { reason: 'cut_short' },
      });
    });
    const name = /filename="([^"]+)"/.exec(response.headers.get('content-disposition') ?? '')?.[1];
    // A proxy's login page also comes with status 200, but not as a named file.
    if (!response.ok || !name) throw await this.#refusal(response, parseJson(await content.text()));
    return new File([content], name, { type: content.type });
  }

  /** For a link or a stream. Neither can have headers, so the address names the shared account. */
  urlOf(path: string, query?: Call['query']): string {
    return this.#plainUrlOf(path, { ...query, actingAs: this.#actingAs() });
  }

  /**
   * Opens an event stream. It uses the platform's `EventSource` if there is one, unless this client has a `fetch`, a token or
   * cookies of its own, which only the `eventsource` package can be given.
   */
  async openEvents(path: string, query: Call['query']): Promise<Events> {
    const url = this.urlOf(path, query);
    const { EventSource: Native } = globalThis as { EventSource?: EventsConstructor };
    const { fetch: send, token } = this.#options;
    if (Native && !send && token === undefined && !this.#cookies.header.cookie)
      return new Native(url, { withCredentials: true });
    const { EventSource } = await import('eventsource');
    return new EventSource(url, {
      withCredentials: true,
      fetch: (input, init) =>
        (send ?? fetch)(input, { ...init, headers: { ...init.headers, ...this.#credentials() } }),
    });
  }

  async #refusal(response: Response, json: unknown): Promise<TesseraError> {
    const error = errorOf(response, json);
    if (error.code !== 'unexpected_response') await this.#options.onRefusal?.();
    return error;
  }

  #credentials(): Record<string, string> {
    const { token } = this.#options;
    return token === undefined ? { ...this.#cookies.header } : { authorization: `Bearer ${token}` };
  }

  #plainUrlOf(path: string, query?: Call['query']): string {
    return `${(this.#options.baseUrl ?? '').replace(/\/$/, '')}${path}${toQueryString(query)}`;
  }

  #actingAs(): number | undefined {
    const { actingAs } = this.#options;
    return typeof actingAs === 'function' ? actingAs() : actingAs;
  }

  #expectedUserHeader(): Record<string, string> {
    const userID = this.#options.expectedUserID?.();
    return userID === undefined ? {} : { 'expected-user-id': String(userID) };
  }

  async #request(method: string, path: string, call: Call, signal: AbortSignal): Promise<Response> {
    const { fetch: send = fetch } = this.#options;
    const { query, body, headers, isBackground = this.#options.isBackground } = call;
    const actingAs = this.#actingAs();
    const response = await send(this.#plainUrlOf(path, query), {
      method,
      credentials: 'include',
      headers: {
        ...this.#credentials(),
        ...(body && { 'content-type': 'application/json' }),
        ...(isBackground && { 'background-request': 'true' }),
        ...(this.#options.errorParams && { 'error-params': 'true' }),
        ...(actingAs !== undefined && { 'acting-as': String(actingAs) }),
        ...headers,
      },
      body: body && JSON.stringify(body),
      signal,
    });
    this.#cookies.store(response.headers);
    return response;
  }

  async #withDeadline<Result>(exchange: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const { timeoutMs = DEFAULT_TIMEOUT_MS } = this.#options;
    const deadline = new AbortController();
    const timer = setTimeout(() => deadline.abort(new DOMException('Timed out', 'TimeoutError')), timeoutMs);
    try {
      return await exchange(deadline.signal);
    } catch (cause) {
      if (!deadline.signal.aborted)
        throw new TesseraError(0, 'network_error', 'The server could not be reached.', { cause });
      const seconds = timeoutMs / 1000;
      const message = `The call timed out: the server did not answer within ${seconds} s.`;
      throw new TesseraError(0, 'network_error', message, { cause, params: { reason: 'timeout', seconds } });
    } finally {
      clearTimeout(timer);
    }
  }
}

/** A proxy in front of the server may answer with JSON of another shape, so only text is taken from it. */
function errorOf({ status, headers }: Response, json: unknown): TesseraError {
  function textOf(name: string): string | undefined {
    const value = (json as Record<string, unknown> | null | undefined)?.[name];
    return typeof value === 'string' ? value : undefined;
  }
  const message = textOf('error') ?? `The server gave an unexpected answer, with status ${status}.`;
  return new TesseraError(status, textOf('code') ?? 'unexpected_response', message, {
    field: textOf('field'),
    params: paramsIn(json),
    retryAfterSeconds: Number(headers.get('retry-after')) || undefined,
  });
}

function paramsIn(json: unknown): ErrorParams {
  const isFact = (entry: [string, unknown]): entry is [string, string | number] =>
    ['string', 'number'].includes(typeof entry[1]);
  const { params } = Object(json);
  return Object.fromEntries(Object.entries(Object(params)).filter(isFact));
}

/** Takes one member out of a response, such as the profile out of `{profile}`. */
export async function member<Value>(name: string, answer: Promise<Record<string, Value>>): Promise<Value> {
  return (await answer)[name] as Value;
}

function toQueryString(query: Call['query'] = {}): string {
  const parameters = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined) parameters.set(name, String(value));
  }
  return parameters.toString() && `?${parameters}`;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
