// Decides where the headings are, and what each column is used for.
import { isUsername } from '../../accounts/users/usernames.ts';
import {
  hasSeveralWords,
  isEmailAddress,
  isTitle,
  looksLikeGroup,
  looksLikeName,
  repeatsOften,
} from './cell-kinds.ts';
import { type ColumnUse, holdsName } from './columns.ts';
import { findHeadingRow, groupRankOf, type Meaning, meaningOf } from './headings.ts';
import { filledCells, most, type Row, SAMPLE_ROWS, valuesIn } from './rows.ts';

const isWide = (row: Row): boolean => filledCells(row).length > 1;
const rowsBelow = (rows: Row[], line: number): Row[] =>
  rows.filter((row) => row.line > line).slice(0, SAMPLE_ROWS);

/** It is 0 if the list has no headings. */
export function findHeadingLine(rows: Row[]): number {
  const known = findHeadingRow(rows);
  if (known) return known.line;
  // Unknown headings show by a word such as "E-Post" above a column of addresses or numbers.
  const [first, ...rest] = rows.slice(0, SAMPLE_ROWS).filter(isWide);
  const isData = (cell: string) => isEmailAddress(cell) || !/\p{L}/u.test(cell);
  const isHeading = (cell: string, column: number) => {
    const values = valuesIn(rest, column);
    return /^\p{L}[^\d@]*$/u.test(cell) && values.length > 0 && values.every(isData);
  };
  return first?.cells.some(isHeading) ? first.line : 0;
}

export function guessUses(rows: Row[], headingLine: number, width: number): ColumnUse[] {
  const body = rowsBelow(rows, headingLine);
  const cells = rows.find((row) => row.line === headingLine)?.cells ?? [];
  const headings = Array.from({ length: width }, (_none, column) => cells[column] ?? '');
  const named = usesByHeadings(headings, body);
  const isOnlyTitle = headings.filter(Boolean).length === 1 && most(body, isWide);
  if (named.some(holdsName) && !isOnlyTitle) return named;
  const guessed = usesByValues(headings, body);
  if (!guessed.some(holdsName)) return named;
  return guessed.map((use, column) => {
    if (named[column] === 'group' || named[column] === 'username') return named[column];
    return !holdsName(use) && named.includes(use) ? 'ignore' : use;
  });
}

function usesByHeadings(headings: string[], body: Row[]): ColumnUse[] {
  const meanings = headings.map(meaningOf);
  const columnsOf = (...wanted: Meaning[]) =>
    wanted.flatMap((meaning) => meanings.flatMap((found, column) => (found === meaning ? column : [])));
  const uses = headings.map((): ColumnUse => 'ignore');
  function assign(column: number | undefined, use: ColumnUse): void {
    if (column !== undefined) uses[column] = use;
  }

  let [first] = columnsOf('firstName');
  let [last] = columnsOf('lastName');
  const [name] = columnsOf('name');
  const part = first ?? last;
  if (name !== undefined && part !== undefined && !most(body, (row) => repeatsPart(row, name, part))) {
    first ??= name;
    last ??= name;
  }
  // A column "Student" may hold numbers, beside a column "Name".
  const wholes = columnsOf('fullName', 'name', 'lastNameFirst');
  const whole =
    wholes.find((column) => most(valuesIn(body, column), (cell) => !/\d/.test(cell))) ?? wholes[0];
  if (whole !== undefined && (first === undefined || last === undefined)) {
    assign(whole, meanings[whole] === 'lastNameFirst' ? 'lastNameFirst' : 'fullName');
  } else {
    assign(first ?? columnsOf('preferredName')[0], 'firstName');
    const secondSurnames = columnsOf('lastName').filter((column) => /apellido/i.test(headings[column] ?? ''));
    for (const column of [last, ...secondSurnames, ...columnsOf('particle')]) assign(column, 'lastName');
  }

  // Many schools sign in by email address, which cannot be a username here.
  assign(
    columnsOf('username').find((column) => !most(valuesIn(body, column), isEmailAddress)),
    'username',
  );
  const rankOf = (column: number) => groupRankOf(headings[column] ?? '');
  const groups = columnsOf('group').sort((left, right) => rankOf(left) - rankOf(right));
  assign(groups.find((column) => valuesIn(body, column).length > 0) ?? groups[0], 'group');
  return uses;
}

/** Whether the row has "Ann Archer" beside "Ann". */
function repeatsPart({ cells }: Row, nameColumn: number, partColumn: number): boolean {
  const [name = '', part = ''] = [cells[nameColumn], cells[partColumn]];
  return part !== '' && hasSeveralWords(name) && name.includes(part);
}

function usesByValues(headings: string[], body: Row[]): ColumnUse[] {
  const untitled = body.filter((row) => isWide(row) || !isTitle(filledCells(row).join('')));
  const rows = most(untitled, isWide) ? untitled.filter(isWide) : untitled;
  const columns = headings.map((_heading, column) => valuesIn(rows, column));
  const isNames = (values: string[] = []) =>
    values.length > rows.length / 2 &&
    most(
      values,
      (cell) =>
        looksLikeName(cell) && !looksLikeGroup(cell) && !looksLikeLogin(cell) && !looksLikePhrase(cell),
    );

  const uses = headings.map((): ColumnUse => 'ignore');
  const start = columns.findIndex(
    (values, column) =>
      isNames(values) && (!meaningOf(headings[column] ?? '') || headings.filter(Boolean).length === 1),
  );
  if (start < 0) return uses;
  const isWhole = most(columns[start] ?? [], hasSeveralWords);
  const next = columns[start + 1] ?? [];
  if (!isWhole && isNames(next)) uses.splice(start, 2, 'firstName', 'lastName');
  // Single words under unknown headings are as likely to be products as people.
  else if (isWhole || !headings.some(Boolean)) uses[start] = 'fullName';

  function assignFirst(use: ColumnUse, fits: (values: string[], column: number) => boolean): void {
    const found = columns.findIndex((values, column) => uses[column] === 'ignore' && fits(values, column));
    if (found >= 0) uses[found] = use;
  }
  assignFirst('username', (values) => most(values, looksLikeLogin) && new Set(values).size === values.length);
  assignFirst('group', (values, column) => {
    const isLabel = most(values, (cell) => /\p{L}/u.test(cell) && looksLikeGroup(cell));
    const isShort = most(values, (cell) => looksLikeName(cell) || looksLikeGroup(cell));
    const isGender = values.every((cell) => /^([mfwx]|male|female)$/i.test(cell));
    const isOnlyOther = columns.length === 2 && column > start && most(values, looksLikeName);
    return !isGender && (isLabel || isOnlyOther || (isShort && repeatsOften(values)));
  });
  return uses;
}

/** As "ann.archer" or "aarcher2". */
const looksLikeLogin = (cell: string): boolean =>
  isUsername(cell) && /^[a-z]{2,}[._\d][a-z\d._]*$/.test(cell);

/** As "Coffee shop". */
const looksLikePhrase = (cell: string): boolean => /^\p{Lu}.* \p{Ll}+$/u.test(cell);
