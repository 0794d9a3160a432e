import type { CreateTableBuilder } from 'kysely';
import type { ColumnTypes, Dialect, Queries } from '../dialect.ts';

type TableBuilder = CreateTableBuilder<string, string>;

export type Migration = (tools: SchemaTools) => Promise<void>;

/** Lets one migration serve every database. */
export class SchemaTools {
  readonly queries: Queries;
  readonly types: ColumnTypes;
  readonly #dialect: Dialect;

  constructor(queries: Queries, dialect: Dialect) {
    this.queries = queries;
    this.types = dialect.types;
    this.#dialect = dialect;
  }

  createTable(name: string, define: (table: TableBuilder) => TableBuilder): Promise<void> {
    return this.#dialect.withTableOptions(define(this.queries.schema.createTable(name))).execute();
  }

  createIndex(table: string, columns: string[]): Promise<void> {
    return this.queries.schema
      .createIndex(`${table}_by_${columns.join('_')}`)
      .on(table)
      .columns(columns)
      .execute();
  }
}
