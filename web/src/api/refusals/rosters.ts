// Why a roster cannot be read, and why one of its lines is skipped.
import { t } from '../../lib/language/messages.ts';
import type { Wordings } from './facts.ts';

const SAVE_AGAIN = t('Save the list as .xlsx or "CSV UTF-8", or copy the names and paste them.');
const PASTE = t('Copy the names and paste them, or export the list as .xlsx or CSV.');

const OTHER_KINDS: Record<string, string[]> = {
  old_office: [t('This is an old Office file (.xls or .doc), or a workbook with a password.'), SAVE_AGAIN],
  picture: [t('This is a picture. Type or paste the names, or export the list as .xlsx or CSV.')],
  pdf: [t('This is a PDF.'), PASTE],
  rtf: [t('This is a formatted document (RTF).'), PASTE],
  json: [t('This is JSON, and not a list with one person a line.'), PASTE],
  markup: [t('This is a web page or XML.'), SAVE_AGAIN],
  contacts: [t('This is a file of contacts or events.'), PASTE],
  binary: [t('This file is neither text nor an .xlsx workbook.'), SAVE_AGAIN],
  word: [t('This is a Word document.'), PASTE],
  open_document: [t('This is an OpenDocument file (.ods or .odt).'), SAVE_AGAIN],
  iwork: [t('This is a Numbers or Pages file.'), PASTE],
  zip: [t('This is a zip archive, and not an .xlsx workbook.'), SAVE_AGAIN],
};

const UNREADABLE = `${t('The list cannot be read.')} ${SAVE_AGAIN}`;

export const ROSTERS: Wordings = {
  unreadable_roster: UNREADABLE,
  'unreadable_roster.other_kind': ({ kind = '' }) => OTHER_KINDS[kind]?.join(' ') ?? UNREADABLE,
  'unreadable_roster.too_many_people': ({ max }) =>
    t(
      'The list has more than {max, plural, one {# person} other {# people}}. Split it, and import one part at a time.',
      { max },
    ),
  'unreadable_roster.too_many_columns': ({ max }) =>
    t(
      'The list has more than {max, plural, one {# column} other {# columns}}. Keep only those with names, usernames and groups.',
      { max },
    ),
  'unreadable_roster.too_large': ({ megabytes }) =>
    t(
      'The list is larger than {megabytes, number} MB. Keep only the names, usernames and groups, or split it.',
      {
        megabytes,
      },
    ),
  'unreadable_roster.damaged': `${t('The workbook is damaged or incomplete.')} ${SAVE_AGAIN}`,
  'unreadable_roster.workbook_too_large': t(
    'The workbook holds too much to read. Copy the names, usernames and groups to a new one, or paste them.',
  ),
  'unreadable_roster.old_encoding': ({ line }) =>
    `${t('The file is in an old encoding, and the letters on line {line} cannot be read for certain.', { line })} ${SAVE_AGAIN}`,
  'unreadable_roster.empty': t('The list is empty. Put one person on each line.'),
  'unreadable_roster.mostly_empty': t('The list is mostly empty rows. Delete them, and try again.'),
  'unreadable_roster.long_line': t('A line is far too long for a list. Put one person on each line.'),
  'unreadable_roster.long_row': ({ afterLine }) =>
    afterLine
      ? t(
          'A row after line {line} is far too long. Put one person on each line, and close every quotation mark (").',
          { line: afterLine },
        )
      : t(
          'A row at the start of the list is far too long. Put one person on each line, and close every quotation mark (").',
        ),
  'unreadable_roster.open_quote': ({ afterLine }) =>
    afterLine
      ? t('A quotation mark (") after line {line} is never closed. Close it or remove it.', {
          line: afterLine,
        })
      : t('A quotation mark (") at the start of the list is never closed. Close it or remove it.'),
  'unreadable_roster.no_headings': ({ line }) =>
    t('Line {line} has no headings. Choose another line, or 0 for none.', { line }),
  'unreadable_roster.only_headings': t(
    'The list has headings, but nobody under them. Put one person on each line.',
  ),
  'unreadable_roster.columns_differ': ({ columns, chosen }) =>
    t(
      'The list has {columns, plural, one {# column} other {# columns}}, but a use was chosen for {chosen, number}. Choose a use for each.',
      { columns, chosen },
    ),
  'unreadable_roster.no_names_chosen': t('No column is chosen for names. Choose at least one.'),
  'unreadable_roster.no_names_found': t(
    'No column of names was found. Put one person on each line, under a heading "Name", or "First name" and "Last name".',
  ),

  // The API gives a skipped line no code, so the page that lists them gives each this one.
  skipped_line: ({ more }) =>
    t(
      '{more, plural, one {This line and # more were skipped too.} other {This line and # more were skipped too.}}',
      {
        more,
      },
    ),
  'skipped_line.above_headings': t('This line is above the headings.'),
  'skipped_line.repeats_headings': t('This line repeats the headings.'),
  'skipped_line.total': t('This line is a total or a placeholder, and not a person.'),
  'skipped_line.note': t('This line looks like a title or a note, and not a name.'),
  'skipped_line.no_name': t('This line has no name.'),
  'skipped_line.odd_character': t('The name has a character that names do not have, such as "@" or ":".'),
  'skipped_line.lost_letters': t(
    'Letters of the name were lost when the list was saved. Save the original as "CSV UTF-8" or .xlsx.',
  ),
  'skipped_line.too_many_cells': t(
    'This line has more cells than there are headings. Put a name with a comma in quotation marks.',
  ),
  'skipped_line.username_repeated': ({ username, earlierLine }) =>
    t('The username "{username}" is already on line {line}.', { username, line: earlierLine }),
  'skipped_line.other_sheet': ({ sheet }) =>
    t('The sheet "{sheet}" was not read. To import it, copy its rows and paste them.', { sheet }),
};
