import type { QueryResult } from 'kysely';
import type { Connection as Client, QueryResult as DriverResult, ResultSetHeader } from 'mysql2';

// No statement is added to a text of this length, which keeps it well inside MySQL's smallest default packet, 16 MiB.
const MAX_JOINED_CHARACTERS = 1_000_000;

interface Statement {
  text: string;
  parameters: readonly unknown[];
  resolve(result: QueryResult<unknown>): void;
  reject(error: unknown): void;
}

/**
 * Sends the statements that are issued together as one text, which the database runs until one fails. They all fail
 * then, and so do those that are waiting, since MySQL may have rolled back and would commit each on its own.
 */
export class MysqlPipeline {
  readonly #client: Client;
  readonly #waiting: Statement[] = [];

  constructor(client: Client) {
    this.#client = client;
  }

  run(text: string, parameters: readonly unknown[] = []): Promise<QueryResult<unknown>> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ text, parameters, resolve, reject });
      if (this.#waiting.length === 1) process.nextTick(() => this.#sendAll());
    });
  }

  /** A statement stays in the list until it is answered. */
  async #sendAll(): Promise<void> {
    try {
      while (this.#waiting.length > 0)
        for (const result of await this.#send(this.#nextTexts()))
          this.#waiting.shift()?.resolve(toResult(result));
    } catch (error) {
      for (const { reject } of this.#waiting.splice(0)) reject(error);
    }
  }

  #nextTexts(): string[] {
    const texts: string[] = [];
    let characters = 0;
    for (const { text, parameters } of this.#waiting) {
      if (characters > MAX_JOINED_CHARACTERS) break;
      const withValues = this.#client.format(text, parameters as string[]);
      texts.push(withValues);
      characters += withValues.length;
    }
    return texts;
  }

  #send(texts: string[]): Promise<DriverResult[]> {
    return new Promise((resolve, reject) => {
      this.#client.query(texts.join(';\n'), (error, answer) =>
        error ? reject(error) : resolve((texts.length === 1 ? [answer] : answer) as DriverResult[]),
      );
    });
  }
}

function toResult(result: DriverResult): QueryResult<unknown> {
  if (Array.isArray(result)) return { rows: result };
  const { insertId, affectedRows } = result as ResultSetHeader;
  return { rows: [], insertId: BigInt(insertId), numAffectedRows: BigInt(affectedRows) };
}
