// Cuts text into rows and cells.
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { CsvError, type Options, parse } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import { hasSeveralWords, looksLikeGroup, looksLikeName, repeatsOften } from './cell-kinds.ts';
import { findHeadingRow, headingScoreOf } from './headings.ts';
import { MAX_COLUMNS, MAX_ROWS, tooManyColumns, tooManyPeople, unreadable } from './limits.ts';
import { most, type Row, SAMPLE_ROWS, type Table, valuesIn } from './rows.ts';

const DELIMITERS = ['\t', ';', '|', ','];
/** It is never in a list, so each line stays one cell. */
const NO_DELIMITER = '\0';
/** Columns that are lined up with spaces. */
const SPACES = '  ';
const DECLARATION = /^"?sep=(.)"?[,;\t]*(?=\n)/i;
const EMPTY_LINE = /^[,;|\t ]+$/gm;
const SAMPLE_LENGTH = 32 * 1024;
const CHUNK_BYTES = 16 * 1024;
const MAX_LINE_BYTES = 64 * 1024;

export async function readDelimited(source: string): Promise<Table> {
  const lines = source.replace(/^\ufeff+/, '');
  const declared = DECLARATION.exec(withLineFeeds(lines.slice(0, SAMPLE_LENGTH)))?.[1];
  const text = declared ? lines.replace(/^.*/, '') : lines;
  const delimiter = declared ?? chooseDelimiter(text.trimStart().slice(0, SAMPLE_LENGTH));
  return { rows: await readRows(text, delimiter), isCommaSeparated: delimiter === ',' };
}

const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** Emptying the lines of bare delimiters matters, since a spreadsheet may write a million of them. */
function tidy(text: string, delimiter: string): string {
  const lines = withLineFeeds(text).replace(EMPTY_LINE, '');
  return delimiter === SPACES ? lines.replace(/ {2,}/g, SPACES) : lines;
}

function optionsFor(delimiter: string, keep: (row: Row) => void): Options {
  return {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    // It lets a quote follow "; ", but it would swallow a tab before an empty cell.
    ltrim: delimiter.trim() !== '',
    skip_empty_lines: true,
    max_record_size: MAX_LINE_BYTES,
    on_record(record, { lines }) {
      const innerBreaks = record.join('').split('\n').length - 1;
      keep({ line: lines - innerBreaks, cells: record.map((cell) => cell.trim()) });
      return null;
    },
  };
}

async function readRows(text: string, delimiter: string): Promise<Row[]> {
  const rows: Row[] = [];
  let emptyRows = 0;
  function keep({ line, cells }: Row): void {
    if (cells.findLastIndex(Boolean) >= MAX_COLUMNS) throw tooManyColumns();
    if (cells.some(Boolean)) rows.push({ line, cells: cells.slice(0, MAX_COLUMNS) });
    else if (++emptyRows > MAX_ROWS)
      throw unreadable('The list is mostly empty rows. Delete them, and try again.', {
        reason: 'mostly_empty',
      });
    if (rows.length > MAX_ROWS) throw tooManyPeople();
  }
  try {
    await pipeline(chunksOf(text, delimiter), parse(optionsFor(delimiter, keep)).resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const last = rows.at(-1);
    const where = last ? `after line ${last.line}` : 'at the start of the list';
    throw unreadable(
      error.code === 'CSV_MAX_RECORD_SIZE'
        ? `A row ${where} is far too long. Put one person on each line, and close every quotation mark (").`
        : `A quotation mark (") ${where} is never closed. Close it or remove it.`,
      {
        reason: error.code === 'CSV_MAX_RECORD_SIZE' ? 'long_row' : 'open_quote',
        afterLine: last?.line ?? 0,
      },
    );
  }
  return rows;
}

/** Whole lines, with a pause between chunks in which the server answers other requests. */
async function* chunksOf(text: string, delimiter: string): AsyncGenerator<string> {
  const lineEnd = /\r\n?|\n|$/g;
  for (let start = 0; start < text.length; ) {
    lineEnd.lastIndex = Math.min(start + CHUNK_BYTES, text.length);
    lineEnd.test(text);
    if (lineEnd.lastIndex - start > CHUNK_BYTES + MAX_LINE_BYTES)
      throw unreadable('A line is far too long for a list. Put one person on each line.', {
        reason: 'long_line',
      });
    yield tidy(text.slice(start, lineEnd.lastIndex), delimiter);
    start = lineEnd.lastIndex;
    await setImmediate();
  }
}

function sampleRows(sample: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  const options = optionsFor(delimiter, ({ line, cells }) =>
    rows.push({ line, cells: cells.slice(0, MAX_COLUMNS) }),
  );
  const lines = tidy(sample, delimiter).split('\n').filter(Boolean).slice(0, SAMPLE_ROWS);
  // The sample may end within a quoted cell.
  parseAtOnce(lines.join('\n'), { ...options, skip_records_with_error: true });
  return rows;
}

/** Known headings decide. Counting alone would be misled by titles, and by the comma in "Archer, Ann". */
function chooseDelimiter(sample: string): string {
  const trials = [...DELIMITERS, SPACES]
    .filter((delimiter) => sample.includes(delimiter))
    .map((delimiter) => {
      const rows = sampleRows(sample, delimiter);
      const heading = findHeadingRow(rows);
      const score = heading && heading.cells.length > 1 ? headingScoreOf(heading) : 0;
      return { delimiter, rows, score };
    });
  const [best] = trials.toSorted((left, right) => right.score - left.score);
  if (best && best.score > (best.delimiter === SPACES ? 1 : 0)) return best.delimiter;

  const usual = trials.find(({ delimiter, rows }) => {
    const splitRows = rows.filter((row) => row.cells.length > 1);
    // A tab is never part of a name, however few lines have one.
    return delimiter === '\t'
      ? splitRows.length > 0
      : delimiter !== SPACES && splitRows.length >= rows.length / 2;
  });
  if (!usual || (usual.delimiter === ',' && isCommaWithinNames(sample, usual.rows))) return NO_DELIMITER;
  return usual.delimiter;
}

/** Tells "Archer, Ann" from "Ann,Archer" and from "Ann Archer, Blue". */
function isCommaWithinNames(sample: string, rows: Row[]): boolean {
  const splitRows = rows.filter((row) => row.cells.length > 1);
  const [before, after] = [valuesIn(splitRows, 0), valuesIn(splitRows, 1)];
  const isPair = most(splitRows, (row) => row.cells.length === 2);
  const isGroupAfter = most(after, looksLikeGroup) || (most(before, hasSeveralWords) && repeatsOften(after));
  const isSpaced = most(sample.match(/,./g) ?? [], (comma) => comma.trim() === ',');
  return isPair && isSpaced && most(after, looksLikeName) && !isGroupAfter;
}
