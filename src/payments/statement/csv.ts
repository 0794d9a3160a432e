// What every CSV download shares: a form that spreadsheets open as it is, read in throttled steps.
import { Readable } from 'node:stream';
import { stringify } from 'csv-stringify/sync';
import type { FastifyReply } from 'fastify';
import Type from 'typebox';
import type { Throttle } from '../../api/heavy-reads.ts';
import { formatCredits } from '../../ledger/amounts.ts';
import type { Days, StatementQuery } from './schemas.ts';

export type Separator = StatementQuery['separator'];

export const CsvFile = {
  description: 'A CSV file.',
  content: { 'text/csv': { schema: Type.Unsafe<unknown>({ type: 'string' }) } },
};

export function asAmountCell(hundredths: number, separator: Separator): string {
  return formatCredits(hundredths).replace('.', separator === 'semicolon' ? ',' : '.');
}

/** @param steps Each gives some lines, or none. A cell with someone's text must have passed `asTextCell`. */
export function streamCsv(
  columns: readonly string[],
  steps: AsyncIterable<unknown[][]>,
  separator: Separator,
  throttle: Throttle,
): Readable {
  const delimiter = separator === 'semicolon' ? ';' : ',';
  const format = { delimiter, record_delimiter: 'windows', quoted_match: /[;\t\r\n]|,(?!\d\d$)/ };
  async function* pieces(): AsyncGenerator<string> {
    // Without the byte-order mark, Excel takes the file for the local code page.
    yield stringify([columns], { ...format, bom: true });
    for await (const lines of steps) yield stringify(lines, format);
  }
  return Readable.from(throttle.each(pieces()), { objectMode: false });
}

/** @param days They become part of the file's name, so they must have passed `readDays`. */
export function sendCsv(reply: FastifyReply, csv: Readable, title: string, { from, to }: Days = {}) {
  const name = [title, from && `from-${from}`, to && `to-${to}`].filter(Boolean).join('-');
  reply.header('content-disposition', `attachment; filename="${name}.csv"`);
  return reply.type('text/csv; charset=utf-8').send(csv);
}
