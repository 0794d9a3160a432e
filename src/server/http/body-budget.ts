import { Transform } from 'node:stream';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ApiError } from '../../api/errors.ts';

const BUDGET_BYTES = 64 * 1024 * 1024;
// Real bodies are smaller, so whoever uses up the budget shuts nobody else out.
const FREE_BYTES = 16 * 1024;
// Parsed, `{},` takes about twenty times its three bytes.
const BYTES_PER_JSON_VALUE = 64;
const STARTS_OF_VALUES = [...Buffer.from('{[,')];
const [QUOTE, BACKSLASH] = Buffer.from('"\\');

const overloaded = (): ApiError =>
  new ApiError(503, 'overloaded', 'Too many large requests are in progress. Try again later.');

/** The commas in a text, such as a pasted roster, start no values. */
function countValues(json: Buffer): number {
  let count = 0;
  let isInText = false;
  for (let at = 0; at < json.length; at++) {
    const byte = json[at] as number;
    if (byte === QUOTE) isInText = !isInText;
    else if (isInText) at += byte === BACKSLASH ? 1 : 0;
    else if (STARTS_OF_VALUES.includes(byte)) count++;
  }
  return count;
}

/** Bounds the memory of all large bodies together, while they arrive and while their requests wait. */
export class BodyBudget {
  readonly #parsedSizes = new WeakMap<FastifyRequest, number>();
  #spentBytes = 0;

  meterUploads(app: FastifyInstance): void {
    app.addHook('preParsing', (request, reply, payload, done) => {
      const { 'content-length': length, 'transfer-encoding': encoding } = request.headers;
      if (encoding === undefined && !(Number(length) > FREE_BYTES)) return done();
      if (request.raw.destroyed) return done();
      const meter = this.#meter();
      reply.raw.once('close', () => meter.destroy());
      payload.once('error', (error) => meter.destroy(error));
      done(null, payload.pipe(meter));
    });
  }

  /** Estimates the memory that the parsed body will take, and refuses it before parsing if there is no room. */
  weigh(request: FastifyRequest, bytes: Buffer): void {
    if (bytes.length * (1 + BYTES_PER_JSON_VALUE) <= FREE_BYTES) return;
    const size = bytes.length + countValues(bytes) * BYTES_PER_JSON_VALUE;
    if (size <= FREE_BYTES) return;
    if (!this.#hasRoomFor(size)) throw overloaded();
    this.#parsedSizes.set(request, size);
  }

  /** For the routes added after this. A body is held until its handler ends, even if the caller has hung up. */
  chargeHandlers(api: FastifyInstance): void {
    api.addHook('onRoute', (route) => {
      const { handler } = route;
      route.handler = (request, reply) => {
        const size = this.#parsedSizes.get(request);
        const handle = (): unknown => handler.call(api, request, reply);
        return size === undefined ? handle() : this.#holding(size, handle);
      };
    });
  }

  async #holding(size: number, work: () => unknown): Promise<unknown> {
    if (!this.#spend(size)) throw overloaded();
    try {
      return await work();
    } finally {
      this.#spentBytes -= size;
    }
  }

  #meter(): Transform {
    let [received, charged] = [0, 0];
    const meter = new Transform({
      transform: (chunk: Buffer, _encoding, pass) => {
        received += chunk.length;
        if (received > FREE_BYTES) {
          if (!this.#spend(received - charged)) return pass(overloaded());
          charged = received;
        }
        pass(null, chunk);
      },
    });
    // The parser reports errors while it listens, and it may have stopped.
    meter.on('error', () => {});
    return meter.once('close', () => {
      this.#spentBytes -= charged;
    });
  }

  #hasRoomFor(size: number): boolean {
    return this.#spentBytes + size <= BUDGET_BYTES;
  }

  #spend(size: number): boolean {
    if (!this.#hasRoomFor(size)) return false;
    this.#spentBytes += size;
    return true;
  }
}
