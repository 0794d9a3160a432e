// Turns the rows under the headings into people, and gives a reason for each row that is none.
import { setImmediate } from 'node:timers/promises';
import { readUsername, usernameKey } from '../../accounts/users/usernames.ts';
import { ApiError, type ErrorParams } from '../../api/errors.ts';
import { MAX_NAME_CHARACTERS, readLine } from '../../api/text.ts';
import { readGroupName } from '../group-names.ts';
import { isTitle, isTotal, looksLikeName } from './cell-kinds.ts';
import { type ColumnUse, holdsName, holdsWholeName } from './columns.ts';
import { isNameHeading } from './headings.ts';
import { MAX_ROSTER_PEOPLE, tooManyPeople } from './limits.ts';
import { bareName, isParticle, type Name, nameOf, splitName } from './names.ts';
import { filledCells, type Row } from './rows.ts';

export interface RosterPerson extends Name {
  line: number;
  /** Only if the list gives one. */
  username: string | null;
  group: string | null;
}

export interface SkippedLine {
  line: number;
  error: string;
  params?: ErrorParams;
}

type Skip = Omit<SkippedLine, 'line'>;

const skip = (error: string, params: ErrorParams): Skip => ({ error, params });

export interface Layout {
  headingLine: number;
  uses: ColumnUse[];
  /** A row with more cells than this has been shifted by a stray comma. */
  maxCells: number;
}

const ROWS_BETWEEN_PAUSES = 250;
const MAX_NAME_CELL_LENGTH = 4096;
// A program that could not save a letter leaves "?", and UTF-8 that was once misread has "Ã©" for "é".
const DAMAGED_LETTER = /\ufffd|\?\p{L}|\p{L}\?|^\?+$|[ÃÅÄ][\u0080-\u00bf]/u;
const NEVER_IN_A_NAME = /[@:=<>{}\\|;]|^#/;

export async function readPeople(rows: Row[], layout: Layout) {
  const people: RosterPerson[] = [];
  const skipped: SkippedLine[] = [];
  const linesByUsername = new Map<string, number>();
  for (const [place, row] of rows.entries()) {
    if (place % ROWS_BETWEEN_PAUSES === 0) await setImmediate();
    if (row.line === layout.headingLine) continue;
    const person = whyNoPerson(row, layout) ?? readPerson(row, layout.uses);
    if ('error' in person) {
      skipped.push({ line: row.line, ...person });
      continue;
    }
    const key = person.username && usernameKey(person.username);
    const earlierLine = key && linesByUsername.get(key);
    if (earlierLine) {
      skipped.push({
        line: row.line,
        error: `The username "${person.username}" is already on line ${earlierLine}.`,
        params: { reason: 'username_repeated', username: person.username ?? '', earlierLine },
      });
      continue;
    }
    if (key) linesByUsername.set(key, row.line);
    if (people.push(person) > MAX_ROSTER_PEOPLE) throw tooManyPeople();
  }
  return { people, skipped };
}

function whyNoPerson(row: Row, { headingLine, uses, maxCells }: Layout): Skip | undefined {
  if (row.line < headingLine) return skip('This line is above the headings.', { reason: 'above_headings' });
  const names = row.cells.filter((cell, column) => cell && holdsName(uses[column] ?? 'ignore'));
  const [firstCell = '', secondCell] = filledCells(row);
  if (names.some((name) => name.length > MAX_NAME_CELL_LENGTH))
    return skip(`The name must have at most ${MAX_NAME_CHARACTERS} characters.`, {
      field: 'name',
      reason: 'too_long',
      max: MAX_NAME_CHARACTERS,
    });
  if (isTotal(firstCell) || isHeadCount(firstCell) || names.some(isTotal))
    return skip('This line is a total or a placeholder, and not a person.', { reason: 'total' });
  if (names.length === 0) return skip('This line has no name.', { reason: 'no_name' });
  if (names.every(isNameHeading))
    return skip('This line repeats the headings.', { reason: 'repeats_headings' });
  if (names.some((name) => DAMAGED_LETTER.test(name)))
    return skip(
      'Letters of the name were lost when the list was saved. Save the original as "CSV UTF-8" or .xlsx.',
      { reason: 'lost_letters' },
    );
  if (secondCell === undefined && isNote(firstCell, uses))
    return skip('This line looks like a title or a note, and not a name.', { reason: 'note' });
  if (row.cells.findLastIndex(Boolean) >= maxCells)
    return skip(
      'This line has more cells than there are headings. Put a name with a comma in quotation marks.',
      { reason: 'too_many_cells' },
    );
  return undefined;
}

/** As "28 Schüler". */
const isHeadCount = (cell: string): boolean => /^\d+ /.test(cell) && isNameHeading(cell.replace(/^\d+/, ''));

/** For a cell that is alone on its line. */
function isNote(cell: string, uses: ColumnUse[]): boolean {
  // A cell that is too long or has line breaks gets the more exact reason later.
  if (cell.length > MAX_NAME_CHARACTERS || cell.includes('\n')) return false;
  const isHalfOfName = uses.includes('firstName') && uses.includes('lastName');
  return isTitle(cell) || !looksLikeName(cell) || (isHalfOfName && /\d|( \S+){3}/.test(cell));
}

/** The person, or why the row is skipped. */
function readPerson({ line, cells }: Row, uses: ColumnUse[]): RosterPerson | Skip {
  const cellsFor = (use: ColumnUse) => cells.filter((cell, column) => cell && uses[column] === use);
  const { firstName, lastName } = nameIn(cellsFor, uses);
  const whole = `${firstName} ${lastName ?? ''}`;
  if (!/\p{L}/u.test(whole)) return skip('This line has no name.', { reason: 'no_name' });
  if (NEVER_IN_A_NAME.test(whole))
    return skip('The name has a character that names do not have, such as "@" or ":".', {
      reason: 'odd_character',
    });
  const [username] = cellsFor('username');
  try {
    return {
      line,
      firstName: readLine('first name', firstName, MAX_NAME_CHARACTERS) ?? '',
      lastName: readLine('last name', lastName, MAX_NAME_CHARACTERS),
      username: username ? readUsername(username) : null,
      group: readGroupName('group', cellsFor('group')[0]),
    };
  } catch (error) {
    if (error instanceof ApiError) return skip(error.message, { ...error.params, field: error.field ?? '' });
    throw error;
  }
}

function nameIn(cellsFor: (use: ColumnUse) => string[], uses: ColumnUse[]): Name {
  // A dash or the like stands for a part that someone does not have.
  const partsFor = (use: ColumnUse) =>
    cellsFor(use)
      .map(bareName)
      .filter((part) => /[\p{L}\p{N}]/u.test(part));
  const isPrefix = (part: string) => Number(part.split(' ').every(isParticle));
  const first = partsFor('firstName').join(' ');
  const last = partsFor('lastName')
    .sort((left, right) => isPrefix(right) - isPrefix(left))
    .join(' ');
  const wholeUse = uses.find(holdsWholeName);
  const [whole] = wholeUse ? partsFor(wholeUse) : [];
  if (!whole || (first && last)) return nameOf(first, last);
  if (!first && !last) return splitName(whole, wholeUse === 'lastNameFirst');
  // Beside one part, the other column has either the whole name or the other part.
  return whole.includes(first || last)
    ? splitName(whole, wholeUse === 'lastNameFirst')
    : nameOf(first || whole, last || whole);
}
