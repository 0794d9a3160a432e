import { type CreateTableBuilder, type RawBuilder, sql } from 'kysely';
import type { Progress } from '../../base/progress.ts';
import type { ColumnTypes, Dialect, Queries } from '../dialect.ts';
import { failureOf } from '../errors.ts';
import { foreignTablesError } from '../foreign-tables.ts';

type TableBuilder = CreateTableBuilder<string, string>;

export type Migration = (tools: SchemaTools) => Promise<void>;

/** Lets one migration serve every database, and pass over what an attempt that was killed has already made. */
export class SchemaTools {
  readonly queries: Queries;
  readonly types: ColumnTypes;
  readonly progress: Progress;
  readonly #dialect: Dialect;

  constructor(queries: Queries, dialect: Dialect, progress: Progress = () => {}) {
    this.progress = progress;
    this.queries = queries;
    this.types = dialect.types;
    this.#dialect = dialect;
  }

  async createTable(
    name: string,
    define: (table: TableBuilder) => TableBuilder,
    { isClustered = false } = {},
  ): Promise<void> {
    const table = this.#dialect.withTableOptions(define(this.queries.schema.createTable(name)), isClustered);
    try {
      await table.execute();
    } catch (error) {
      if (failureOf(error) !== 'exists') throw error;
      // One of this name with other columns belongs to another program.
      const columns = table.toOperationNode().columns.map(({ column }) => column.column.name);
      if ((await this.leftoverColumnsOf(name)) !== columns.sort().join()) throw foreignTablesError([name]);
    }
  }

  /** @param only Leaves the other rows out of the index, where the database can. */
  createIndex(table: string, columns: string[], only?: RawBuilder<boolean>): Promise<void> {
    const index = this.queries.schema.createIndex(indexName(table, columns)).on(table).columns(columns);
    return unlessItExists((only && this.#dialect.hasPartialIndexes ? index.where(only) : index).execute());
  }

  /** Any number of rows may have `null` in these columns. */
  createUniqueIndex(table: string, columns: string[]): Promise<void> {
    const index = this.queries.schema.createIndex(indexName(table, columns)).on(table).columns(columns);
    return unlessItExists(index.unique().execute());
  }

  /** Leaves the other rows out of an index, where the database can. */
  async narrowIndex(table: string, columns: string[], column: string, values: string[]): Promise<void> {
    if (!this.#dialect.hasPartialIndexes) return;
    await this.dropIndex(table, columns);
    const index = this.queries.schema.createIndex(indexName(table, columns)).on(table).columns(columns);
    await index.where(sql.ref(column), 'in', values).execute();
  }

  async dropIndex(table: string, columns: string[]): Promise<void> {
    const index = this.queries.schema.dropIndex(indexName(table, columns));
    await unlessItIsGone((this.#dialect.namesIndexesByTable ? index.on(table) : index).execute());
  }

  addColumn(table: string, name: string, type: RawBuilder<unknown>): Promise<void> {
    return unlessItExists(this.queries.schema.alterTable(table).addColumn(name, type).execute());
  }

  addCheck(table: string, name: string, condition: RawBuilder<unknown>): Promise<void> {
    return unlessItExists(
      this.queries.schema.alterTable(table).addCheckConstraint(name, condition).execute(),
    );
  }

  dropCheck(table: string, name: string): Promise<void> {
    return unlessItIsGone(this.queries.schema.alterTable(table).dropConstraint(name).execute());
  }

  /** Raises the limit of a `shortText` column. Only MySQL has such a limit, and it needs the whole column restated. */
  async widenText(
    table: string,
    name: string,
    maxCharacters: number,
    presence: 'required' | 'optional',
  ): Promise<void> {
    const type = this.types.shortText(maxCharacters);
    if (type.compile(this.queries).sql === this.types.text.compile(this.queries).sql) return;
    await this.queries.schema
      .alterTable(table)
      .modifyColumn(name, type, (column) => (presence === 'required' ? column.notNull() : column))
      .execute();
  }

  /**
   * The columns of a table that a killed attempt may have left, sorted and with commas between. It gives nothing on
   * PostgreSQL, which rolls such an attempt back.
   */
  async leftoverColumnsOf(name: string): Promise<string | undefined> {
    if (this.#dialect.kysely.createAdapter().supportsTransactionalDdl) return undefined;
    const columns =
      (await this.#dialect.listColumns?.(this.queries, name)) ??
      (await this.queries.introspection.getTables())
        .find((table) => table.name === name)
        ?.columns.map((column) => column.name);
    return columns?.length ? columns.sort().join() : undefined;
  }
}

function indexName(table: string, columns: string[]): string {
  return `${table}_by_${columns.join('_')}`;
}

function unlessItExists(creation: Promise<void>): Promise<void> {
  return creation.catch((error) => (failureOf(error) === 'exists' ? undefined : Promise.reject(error)));
}

function unlessItIsGone(removal: Promise<void>): Promise<void> {
  return removal.catch((error) => (failureOf(error) === 'missing' ? undefined : Promise.reject(error)));
}
