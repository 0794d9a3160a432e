// The callers share the machine with the server, and `node:http` costs more than the empty route that it would call.
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';

const END_OF_LINE = '\r\n';
const END_OF_HEAD = '\r\n\r\n';
const NOTHING: Buffer = Buffer.alloc(0);

export interface Answer {
  /** The status line and headers. */
  head: string;
  body: string;
}

export interface Sending {
  headers?: Record<string, string>;
  /** Makes it a POST. */
  json?: unknown;
}

/** The server answered 503, so the same request may be sent again. */
export class Unavailable extends Error {}

export type Sender = Pick<Connection, 'send'>;

/** One kept-alive connection to loopback, for one request at a time. */
export class Connection {
  readonly #socket: Socket;
  #received = NOTHING;
  #waiting: { resolve(answer: Answer): void; reject(error: Error): void } | undefined;

  private constructor(socket: Socket) {
    this.#socket = socket
      .on('data', (piece) => this.#read(piece))
      .on('error', (error) => this.#waiting?.reject(error))
      .on('close', () => this.#waiting?.reject(new Error('The server closed a connection.')));
  }

  static async open(port: number): Promise<Connection> {
    const socket = connect({ host: '127.0.0.1', port, noDelay: true });
    await once(socket, 'connect');
    return new Connection(socket);
  }

  /** Rejects unless the answer is a 200. */
  send(path: string, { headers = {}, json }: Sending = {}): Promise<Answer> {
    const body = json === undefined ? '' : JSON.stringify(json);
    let head = `${body ? 'POST' : 'GET'} ${path} HTTP/1.1\r\nhost: localhost`;
    for (const name in headers) head += `\r\n${name}: ${headers[name]}`;
    if (body) head += `\r\ncontent-type: application/json\r\ncontent-length: ${Buffer.byteLength(body)}`;
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject };
      this.#socket.write(head + END_OF_HEAD + body);
    });
  }

  close(): void {
    this.#socket.destroy();
  }

  #read(piece: Buffer): void {
    const bytes = this.#received.length === 0 ? piece : Buffer.concat([this.#received, piece]);
    this.#received = bytes;
    const headLength = bytes.indexOf(END_OF_HEAD);
    if (headLength === -1) return;
    const head = bytes.toString('latin1', 0, headLength);
    const body = bodyIn(bytes.subarray(headLength + END_OF_HEAD.length), head)?.toString();
    if (body === undefined) return;
    this.#received = NOTHING;
    if (head.startsWith('HTTP/1.1 200')) this.#waiting?.resolve({ head, body });
    else {
      const Failure = head.startsWith('HTTP/1.1 503') ? Unavailable : Error;
      this.#waiting?.reject(new Failure(`The server answered ${head.split('\r\n')[0]}: ${body}`));
    }
  }
}

/** Gives `undefined` until all of it has come. */
function bodyIn(bytes: Buffer, head: string): Buffer | undefined {
  const length = /^content-length: (\d+)/im.exec(head)?.[1];
  if (length === undefined && /^transfer-encoding: chunked/im.test(head)) return joinChunks(bytes);
  return bytes.length < Number(length ?? 0) ? undefined : bytes;
}

/** Each chunk is a line with its size in hex, and then its bytes and a line end. The last one is empty. */
function joinChunks(bytes: Buffer): Buffer | undefined {
  const chunks: Buffer[] = [];
  for (let rest = bytes; rest.includes(END_OF_LINE); ) {
    const start = rest.indexOf(END_OF_LINE) + END_OF_LINE.length;
    const end = start + Number.parseInt(rest.toString('latin1', 0, start), 16);
    if (rest.length < end + END_OF_LINE.length) break;
    if (end === start) return Buffer.concat(chunks);
    chunks.push(rest.subarray(start, end));
    rest = rest.subarray(end + END_OF_LINE.length);
  }
  return undefined;
}

/** Sends a request again after a 503, as a client would, up to `attempts` times in all. */
export function persisting(connection: Connection, attempts: number): Sender {
  return {
    send: (path, sending) =>
      connection.send(path, sending).catch((error) => {
        if (!(error instanceof Unavailable) || attempts === 1) throw error;
        return persisting(connection, attempts - 1).send(path, sending);
      }),
  };
}

/** The `name=value` that the answer sets. */
export function cookieIn({ head }: Answer): string {
  const pair = /^set-cookie: ([^;]+)/im.exec(head)?.[1];
  if (!pair) throw new Error('The answer sets no cookie.');
  return pair;
}
