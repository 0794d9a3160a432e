// Reads a class list, from a file or pasted, into people. It changes nothing, so it serves the preview too.
import { shorten } from '../../api/text.ts';
import { hasSeveralWords, looksLikeName } from './cell-kinds.ts';
import { type ColumnUse, holdsName, holdsWholeName } from './columns.ts';
import { readDelimited } from './delimited.ts';
import { textOf } from './encodings.ts';
import { isZip, refuseOtherFiles, refuseOtherText } from './file-kinds.ts';
import { findHeadingRow } from './headings.ts';
import { findHeadingLine, guessUses } from './layout.ts';
import {
  MAX_COLUMNS,
  MAX_ROSTER_BYTES,
  MAX_ROWS,
  tooManyBytes,
  tooManyColumns,
  tooManyPeople,
  unreadable,
} from './limits.ts';
import { type RosterPerson, readPeople, type SkippedLine } from './people.ts';
import { filledCells, most, type Row, type Table, valuesIn, widthOf, withoutEmptyColumns } from './rows.ts';

export { MAX_ROSTER_BYTES, MAX_ROSTER_PEOPLE } from './limits.ts';

export interface Roster {
  people: RosterPerson[];
  /** Lines count from 1, as an editor or a spreadsheet shows them. Line 0 stands for sheets that were not read. */
  skipped: SkippedLine[];
  skippedCount: number;
  /** Columns that are empty throughout are left out, here and in corrections. */
  columns: { heading: string | null; use: ColumnUse; samples: string[] }[];
  /** It is 0 if the list has no headings. */
  headingLine: number;
}

interface Corrections {
  columns?: ColumnUse[];
  headingLine?: number;
}

const MAX_SKIPPED = 500;
const SAMPLES = 3;
const MAX_SHOWN_CHARACTERS = 40;

/** @throws An `ApiError` with the code `unreadable_roster`, whose message names the cause and the fix. */
export async function readRoster(
  source: Uint8Array | string,
  corrections: Corrections = {},
): Promise<Roster> {
  const table = await readTable(source);
  const rows = withoutEmptyColumns(table.rows);
  if (rows.length === 0)
    throw unreadable('The list is empty. Put one person on each line.', { reason: 'empty' });

  const headingLine = corrections.headingLine ?? findHeadingLine(rows);
  const headings = rows.find((row) => row.line === headingLine)?.cells;
  if (!headings && headingLine !== 0)
    throw unreadable(`Line ${headingLine} has no headings. Choose another line, or 0 for none.`, {
      reason: 'no_headings',
      line: headingLine,
    });
  const body = rows.filter((row) => row.line > headingLine);
  if (body.length === 0)
    throw unreadable('The list has headings, but nobody under them. Put one person on each line.', {
      reason: 'only_headings',
    });

  const uses = chooseUses(rows, headingLine, corrections.columns);
  const mayBeShifted = table.isCommaSeparated && headings && !corrections.columns;
  const maxCells = mayBeShifted ? cellsToExpect(headings, body, uses) : MAX_COLUMNS;
  const { people, skipped } = await readPeople(rows, { headingLine, uses, maxCells });

  const peopleLines = new Set(people.map((person) => person.line));
  const shownRows = people.length > 0 ? body.filter((row) => peopleLines.has(row.line)) : body;
  const columns = uses.map((use, column) => ({
    heading: shown(headings?.[column] ?? '') || null,
    use,
    samples: valuesIn(shownRows, column).slice(0, SAMPLES).map(shown),
  }));
  const allSkipped = [...(table.unread ?? []), ...skipped];
  return { people, skipped: bounded(allSkipped), skippedCount: allSkipped.length, columns, headingLine };
}

async function readTable(source: Uint8Array | string): Promise<Table & { unread?: SkippedLine[] }> {
  if (Buffer.byteLength(source) > MAX_ROSTER_BYTES) throw tooManyBytes();
  if (typeof source === 'string') {
    refuseOtherText(source);
    return readDelimited(source);
  }
  if (isZip(source)) return readWorkbook(source);
  refuseOtherFiles(source);
  return readDelimited(textOf(source));
}

/** Takes the first sheet with known headings, or else the first with names. */
async function readWorkbook(bytes: Uint8Array): Promise<Table & { unread: SkippedLine[] }> {
  const { readSheets } = await import('./workbook.ts');
  const sheets = (await readSheets(bytes)).filter(({ rows }) => rows.length > 0);
  const chosen =
    sheets.find(({ rows }) => rows.length > 1 && findHeadingRow(rows)) ??
    sheets.find(({ rows }) => guessUses(rows, 0, widthOf(rows)).some(holdsName)) ??
    sheets[0];
  const rows = chosen?.rows ?? [];
  if (rows.length > MAX_ROWS) throw tooManyPeople();
  if (widthOf(rows) > MAX_COLUMNS) throw tooManyColumns();
  const unread = sheets
    .filter((sheet) => sheet !== chosen)
    .map(({ name }) => ({
      line: 0,
      error: `The sheet "${shown(name)}" was not read. To import it, copy its rows and paste them.`,
      params: { reason: 'other_sheet', sheet: shown(name) },
    }));
  return { rows, isCommaSeparated: false, unread };
}

function chooseUses(rows: Row[], headingLine: number, corrected: ColumnUse[] | undefined): ColumnUse[] {
  const width = widthOf(rows);
  if (corrected) {
    if (corrected.length !== width)
      throw unreadable(
        `The list has ${width} columns, but ${corrected.length} were chosen. Choose a use for each.`,
        { reason: 'columns_differ', columns: width, chosen: corrected.length },
      );
    if (!corrected.some(holdsName))
      throw unreadable('No column is chosen for names. Choose at least one.', { reason: 'no_names_chosen' });
    return corrected;
  }
  const uses = guessUses(rows, headingLine, width);
  if (!uses.some(holdsName) || isOneLineOfNames(rows)) {
    throw unreadable(
      'No column of names was found. Put one person on each line, under a heading "Name", or "First name" and "Last name".',
      { reason: 'no_names_found' },
    );
  }
  return uses;
}

/** As "Ann Archer, Bo Baker, Cy Cole", which would be read as one person. */
function isOneLineOfNames([row, nextRow]: Row[]): boolean {
  const names = row && !nextRow ? filledCells(row) : [];
  return names.length > 2 && names.every((cell) => looksLikeName(cell) && hasSeveralWords(cell));
}

/** Where most rows are wider and no name needs a comma, the last columns merely lack headings. */
function cellsToExpect(headings: string[], body: Row[], uses: ColumnUse[]): number {
  const lacksHeadings = most(body, (row) => row.cells.length > headings.length);
  return headings.length === 1 || (lacksHeadings && !uses.some(holdsWholeName))
    ? MAX_COLUMNS
    : headings.length;
}

function shown(cell: string): string {
  const start = shorten(cell, MAX_SHOWN_CHARACTERS);
  return start.replace(/[\s\p{Cc}]+/gu, ' ').normalize('NFC') + (start === cell ? '' : '…');
}

function bounded(skipped: SkippedLine[]): SkippedLine[] {
  const [firstLeftOut, ...rest] = skipped.slice(MAX_SKIPPED - 1);
  if (!firstLeftOut || rest.length === 0) return skipped;
  const error = `This line and ${rest.length.toLocaleString('en')} more were skipped too.`;
  return [...skipped.slice(0, MAX_SKIPPED - 1), { line: firstLeftOut.line, error }];
}
