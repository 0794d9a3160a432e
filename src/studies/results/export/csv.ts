// A table as tidy CSV. Unlike the downloads that are meant for spreadsheets it has no byte-order mark, which R and
// Python would take for part of the first column's name.
import { stringify } from 'csv-stringify/sync';
import { asTextCell } from '../../../payments/statement/cells.ts';
import { type Column, type Row, STUDY_TABLES, type Table, type TableName } from '../columns.ts';

const FORMAT = { quoted_match: /[;\t\r\n]/ };

/** Gives the header, and then one piece of text for each page. */
export async function* toCsv<Name extends TableName>(
  name: Name,
  pages: AsyncIterable<Row<Name>[]> | Iterable<Row<Name>[]>,
): AsyncGenerator<string> {
  const { columns }: Table = STUDY_TABLES[name];
  const declared = Object.entries(columns);
  yield stringify([Object.keys(columns)], FORMAT);
  for await (const rows of pages) {
    const lines = rows.map((row: Record<string, unknown>) =>
      declared.map(([key, column]) => toCell(row[key], column)),
    );
    yield stringify(lines, FORMAT);
  }
}

function toCell(value: unknown, { type, values }: Column): string {
  const text = String(value ?? '');
  return type === 'string' && !values && text !== '' ? asTextCell(text) : text;
}
