import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { isUsername } from '../../src/accounts/users/usernames.ts';
import { ApiError } from '../../src/api/errors.ts';
import { readGroupName } from '../../src/organising/group-names.ts';
import { MAX_ROSTER_BYTES, MAX_ROSTER_PEOPLE, readRoster } from '../../src/organising/roster/read-roster.ts';
import { suggestUsername } from '../../src/organising/roster/usernames.ts';

type Input = Parameters<typeof readRoster>;
type Cell = string | number | null;

/** Each person as "first|last|group|username", without the empty end. */
async function peopleIn(...input: Input): Promise<string[]> {
  const { people } = await readRoster(...input);
  return people.map(({ firstName, lastName, group, username }) =>
    [firstName, lastName, group, username].join('|').replace(/\|+$/, ''),
  );
}

async function refusalOf(...input: Input): Promise<string> {
  const error = await readRoster(...input).catch((thrown: unknown) => thrown);
  expect(error).toMatchObject({ status: 400, code: 'unreadable_roster' });
  return (error as ApiError).message;
}

/** Node has no encoder for old encodings, so this looks each character up with the decoder. */
function encoded(text: string, encoding: string): Uint8Array {
  const decoder = new TextDecoder(encoding);
  const decode = (bytes: number[]) =>
    decoder.decode(Uint8Array.from(bytes), { stream: true }) + decoder.decode();
  const table = new Map<string, number[]>();
  if (['shift_jis', 'gbk'].includes(encoding))
    for (let code = 0x8140; code < 0xf000; code++)
      table.set(decode([code >> 8, code & 255]), [code >> 8, code & 255]);
  for (let byte = 0; byte < 256; byte++) table.set(decode([byte]), [byte]);
  return Uint8Array.from([...text].flatMap((character) => table.get(character) ?? [0x3f]));
}

function sheetXml(rows: Cell[][]): string {
  const cellXml = (cell: Cell, address: string) => {
    if (cell === null) return '';
    if (typeof cell === 'number') return `<c r="${address}"><v>${cell}</v></c>`;
    return `<c r="${address}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  };
  const rowXml = (cells: Cell[], line: number) =>
    `<row r="${line}">${cells.map((cell, column) => cellXml(cell, `${'ABCDEFGH'[column]}${line}`)).join('')}</row>`;
  return `<worksheet><sheetData>${rows.map((cells, place) => rowXml(cells, place + 1)).join('')}</sheetData></worksheet>`;
}

const zipOf = (parts: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([path, text]) => [path, strToU8(text)])), {
    level: 1,
  });

function workbook(sheets: Record<string, Cell[][] | string>): Uint8Array {
  const names = Object.keys(sheets);
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet';
  const entries = names.map((name, id) => `<sheet name="${name}" sheetId="${id + 1}" r:id="r${id}"/>`);
  const links = names.map(
    (_name, id) => `<Relationship Id="r${id}" Type="${type}" Target="worksheets/${id}.xml"/>`,
  );
  const parts = Object.values(sheets).map((rows, id) => [
    `xl/worksheets/${id}.xml`,
    typeof rows === 'string' ? rows : sheetXml(rows),
  ]);
  return zipOf({
    'xl/workbook.xml': `<workbook><sheets>${entries.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}</Relationships>`,
    ...Object.fromEntries(parts),
  });
}

const LIST = 'First name,Last name,Group\nZoë,Núñez,Owls\nŠime,O’Hara,Foxes\n';
const PEOPLE = ['Zoë|Núñez|Owls', 'Šime|O’Hara|Foxes'];

describe('text', () => {
  test.each<[string, Input[0]]>([
    ['UTF-8', Buffer.from(LIST)],
    ['a byte-order mark', Buffer.from(`\ufeff${LIST}`)],
    ['UTF-16', Buffer.from(`\ufeff${LIST.replaceAll(',', '\t')}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(LIST, 'utf16le').swap16()],
    ['Windows-1252', encoded(LIST, 'windows-1252')],
    ['decomposed accents', LIST.normalize('NFD')],
    ['semicolons and CRLF', LIST.replaceAll(',', ';').replaceAll('\n', '\r\n')],
    ['pipes and CR', LIST.replaceAll(',', ' | ').replaceAll('\n', '\r')],
    ['aligned spaces', LIST.replaceAll(',', '     ')],
    ['a declared separator', `sep=:\n${LIST.replaceAll(',', ':')}`],
    ['quotes after spaces', LIST.replace(/[^,\n]+/g, ' "$&"')],
    ['empty rows and columns', `\n,,,\n${LIST.replace(/^(?=.)/gm, ',').replaceAll('\n', ',\n,,,,\n')}`],
  ])('reads %s', async (_form, source) => {
    expect(await peopleIn(source)).toEqual(PEOPLE);
    expect((await readRoster(source)).skipped).toEqual([]);
  });

  test.each([
    ['windows-1250', 'Name\nMichał Wałęsa', 'Michał|Wałęsa'],
    ['windows-1250', 'Name\nJiří Dvořák', 'Jiří|Dvořák'],
    ['windows-1250', 'Imię;Nazwisko\nEwa;Dębska', 'Ewa|Dębska'],
    ['macintosh', 'Name\nRenée Sánchez', 'Renée|Sánchez'],
    ['windows-1251', 'Фамилия;Имя\nПетров;Иван', 'Иван|Петров'],
    ['windows-1254', 'Adı;Soyadı\nAyşe;Yılmaz', 'Ayşe|Yılmaz'],
    ['shift_jis', '氏名,クラス\n山田　太郎,1組', '太郎|山田|1組'],
    ['gbk', '姓名,班级\n王小明,一班', '王小明||一班'],
    ['windows-1252', 'Prénom;Nom;N°\nSøren-Loïc;d’Assunção Weiß;1', 'Søren-Loïc|d’Assunção Weiß'],
  ])('reads %s where the words show it: %j', async (encoding, text, person) => {
    expect(await peopleIn(encoded(text, encoding))).toEqual([person]);
  });

  test.each([
    ['windows-1251', 'Name\nИван Петров'],
    ['shift_jis', 'Name\n山田太郎'],
    ['macintosh', 'Name\nUte Müller'],
  ])('refuses %s where nothing shows it', async (encoding, text) => {
    expect(await refusalOf(encoded(text, encoding))).toMatch(/line 2 .*CSV UTF-8/);
  });
});

describe('headings', () => {
  test.each([
    ['Class;SURNAME *;Given name (required)\n7B;Reed;Ida', 'Ida|Reed|7B'],
    ['Nom;Prénom;Classe\nReed;Ida;7B', 'Ida|Reed|7B'],
    ['Name;Vorname;Klasse\nReed;Ida;7B\n1 Schüler;;', 'Ida|Reed|7B'],
    ['Nombre,Apellidos,Grupo\nIda,Reed Paz,7B', 'Ida|Reed Paz|7B'],
    ['Apellido paterno,Apellido materno,Nombre(s)\nReed,Paz,Ida', 'Ida|Reed Paz'],
    ['Cognome e nome;Classe\nDe Luca Ida;7B', 'Ida|De Luca|7B'],
    ["Nom de l'élève\nLE GALL Ida", 'Ida|LE GALL'],
    ['Achternaam;Tussenvoegsel;Voornaam\nBerg;van der;Ida', 'Ida|van der Berg'],
    ['姓,名\n山田,花子', '花子|山田'],
    ['Teacher name,Parent first name,Student name,Middle name\nMr Fox,Al,Ida Reed,May', 'Ida|Reed'],
    ['Name (parent),Name (student)\nAl Fox,Ida Reed', 'Ida|Reed'],
    ['Name,First name\nIda Reed,Ida', 'Ida|Reed'],
    ['Student,Name\nS1234,Ida Reed', 'Ida|Reed'],
    [
      'username,firstname,lastname,email,course1,group1\nireed,Ida,Reed,i@example.org,M1,Owls',
      'Ida|Reed|Owls|ireed',
    ],
    ['Student_Number\tLastFirst\tGrade_Level\tHome_Room\n12\tReed, Ida\t7\t204', 'Ida|Reed|204'],
    ['Name,Login\nIda Reed,ida@example.org', 'Ida|Reed'],
    ['Name,Tutor group\nIda Reed,7B', 'Ida|Reed|7B'],
    ['Student,ID,Section\n    Points Possible,,\n"Reed, Ida",4,Bio\n"Student, Test",5,Bio', 'Ida|Reed|Bio'],
    [
      'Last Name,First Name,Email Address,Essay\n,,,Sep 3\nClass average,,,88\nReed,Ida,i@example.org,88',
      'Ida|Reed',
    ],
    ['Students\n\nFirst name,Last name\nIda,Reed', 'Ida|Reed'],
    ['Name\nReed, Ida', 'Ida|Reed'],
    ['Nemandi;Netfang\nIda Reed;i@example.org', 'Ida|Reed'],
  ])('reads %j', async (text, person) => {
    expect(await peopleIn(text)).toEqual([person]);
  });

  test.each([
    [
      'Ida Reed\nCher\nJan van der Berg\nAl King, Jr.',
      ['Ida|Reed', 'Cher', 'Jan|van der Berg', 'Al|King Jr.'],
    ],
    ['Reed, Ida\nPaz Soto, Ana María\nAJ Fox', ['Ida|Reed', 'Ana María|Paz Soto', 'AJ|Fox']],
    ['Green, Ida\nPage, Al', ['Ida|Green', 'Al|Page']],
    ['Class 7B\n1. Ida Reed\n2) Al Fox <al@example.org>\nTotal: 2', ['Ida|Reed', 'Al|Fox']],
    ['ida reed\nal fox', ['ida|reed', 'al|fox']],
    ['Ida\nAl', ['Ida', 'Al']],
    ['Ida Reed\tOwls\nAl Fox\tBats', ['Ida|Reed|Owls', 'Al|Fox|Bats']],
    ['Ida Reed, Blue\nAl Fox, Red', ['Ida|Reed|Blue', 'Al|Fox|Red']],
    ['1,Ida,Reed,7B,ida.r\n2,Al,Fox,7C,al.f', ['Ida|Reed|7B|ida.r', 'Al|Fox|7C|al.f']],
  ])('needs none in %j', async (text, people) => {
    expect(await peopleIn(text)).toEqual(people);
    expect((await readRoster(text)).headingLine).toBe(0);
  });

  test('shows the columns, and takes corrections', async () => {
    const text = `Name,Notes,Table\nReed Ida,${'x'.repeat(50)},4\nvan Dam Al,,5`;
    expect((await readRoster(text)).columns).toEqual([
      { heading: 'Name', use: 'fullName', samples: ['Reed Ida', 'van Dam Al'] },
      { heading: 'Notes', use: 'ignore', samples: [`${'x'.repeat(40)}…`] },
      { heading: 'Table', use: 'ignore', samples: ['4', '5'] },
    ]);
    expect(await peopleIn(text, { columns: ['lastNameFirst', 'ignore', 'group'] })).toEqual([
      'Ida|Reed|4',
      'Al|van Dam|5',
    ]);
    expect(await peopleIn('Nemandi\nIda Reed', { headingLine: 1 })).toEqual(['Ida|Reed']);
    expect(await refusalOf(text, { columns: ['fullName'] })).toContain('has 3 columns');
    expect(await refusalOf(text, { columns: ['group', 'ignore', 'ignore'] })).toContain(
      'No column is chosen',
    );
    expect(await refusalOf(text, { headingLine: 9 })).toContain('Line 9');
  });
});

describe('skipped lines', () => {
  test('each has its number and its reason, and the same name twice is two people', async () => {
    const lines = [
      'Spring term',
      '',
      'First name,Last name,Username,Group,Notes',
      'Ida,Reed,ida,,"two\r\nlines"',
      'Ida,Reed,,,',
      'Al,Fox,IDA,,',
      'Al,Fox,al fox,,',
      ',,nobody,,',
      `${'A'.repeat(101)},Fox,,,`,
      `Al,Fox,,${'g'.repeat(51)},`,
      'First name,Last name,Username,Group,Notes',
      'Micha?,Nowak,,,',
      'Al,Fox, Jr.,al,Owls,late',
      '"Al\r\nBo",Fox,,,',
      'Total: 30',
    ];
    const { people, skipped, headingLine } = await readRoster(lines.join('\r\n'));
    expect(headingLine).toBe(3);
    expect(people.map(({ line }) => line)).toEqual([4, 6]);
    expect(skipped.map(({ line, error }) => `${line}: ${error}`)).toEqual(
      [
        /^1: .*above the headings/,
        /^7: The username "IDA" is already on line 4/,
        /^8: The username must have/,
        /^9: .*no name/,
        /^10: The first name must have at most 100/,
        /^11: The group must have at most 50/,
        /^12: .*repeats the headings/,
        /^13: Letters of the name were lost/,
        /^14: .*more cells/,
        /^15: .*one line/,
        /^17: .*total/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  test('a long list of them ends with a count', async () => {
    const { skipped } = await readRoster(`Name,Group\n${',Owls\n'.repeat(2000)}`);
    expect(skipped).toHaveLength(500);
    expect(skipped.at(-1)).toEqual({ line: 501, error: 'This line and 1,500 more were skipped too.' });
  });
});

describe('workbooks', () => {
  test('the sheet with the list is read, and the others are named', async () => {
    const file = workbook({
      Empty: [],
      About: [['Made by the school office']],
      Owls: [[], [null, 'Class list'], [null, 'Surname', 'First name', 'Group'], [null, 'Núñez', 'Zoë', 7]],
      Bats: [['Name'], ['Al Fox']],
    });
    const { people, skipped, columns } = await readRoster(file);
    expect(people).toEqual([{ line: 4, firstName: 'Zoë', lastName: 'Núñez', username: null, group: '7' }]);
    expect(columns.map(({ use }) => use)).toEqual(['lastName', 'firstName', 'group']);
    expect(skipped.map(({ line }) => line)).toEqual([0, 0, 2]);
    expect(skipped[1]?.error).toContain('"Bats"');
  });

  test('one that is damaged or too large is refused', async () => {
    expect(await refusalOf(workbook({ A: [['Ida Reed']] }).slice(0, 200))).toContain('damaged');
    expect(await refusalOf(workbook({ A: '<worksheet><sheetData><row r="1"><c' }))).toContain('damaged');
    expect(await refusalOf(workbook({ A: ' '.repeat(33 * 1024 * 1024) }))).toContain('too much');
  });

  test('a cell in the far corner does not use up the memory of the server', async () => {
    const corner = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>';
    expect(
      await refusalOf(workbook({ A: `<worksheet><sheetData>${corner}</sheetData></worksheet>` })),
    ).toContain('too much');
  }, 20_000);
});

describe('refusals', () => {
  const listOf = (count: number) => `Name\n${'Ida Reed\n'.repeat(count)}`;
  const bytes = (text: string) => Buffer.from(text, 'latin1');

  test('the most people that are allowed are read', async () => {
    expect((await readRoster(listOf(MAX_ROSTER_PEOPLE))).people.at(-1)?.line).toBe(MAX_ROSTER_PEOPLE + 1);
  });

  test.each<[string, Input[0]]>([
    ['more than 5,000 people', listOf(MAX_ROSTER_PEOPLE + 1)],
    ['more than 5,000 people', listOf(100_000)],
    ['larger than 8 MB', new Uint8Array(MAX_ROSTER_BYTES + 1)],
    ['more than 256 columns', `Name${',x'.repeat(300)}`],
    ['too long', 'x'.repeat(200_000)],
    ['empty', ' \n,,\n'],
    ['nobody under them', 'First name,Last name\n'],
    ['after line 2 is never closed', 'Name\nIda Reed\n"Al Fox\nBo Lee'],
    ['.xls', bytes('\xd0\xcf\x11\xe0\xa1\xb1')],
    ['PDF', bytes('%PDF-1.7\n')],
    ['picture', bytes('\x89PNG\r\n')],
    ['neither text', bytes('\x7fELF\x02\x01\x01\0\x90')],
    ['Word', zipOf({ 'word/document.xml': '' })],
    ['.ods', zipOf({ 'content.xml': '' })],
    ['JSON', '[{"name": "Ida Reed"}]'],
    ['web page', bytes('<!DOCTYPE html><table>')],
    [
      'No column of names',
      'Dear parents,\nThe trip is on Monday, and we leave at nine.\nPlease bring a packed lunch.',
    ],
    ['No column of names', 'Product,Price\nApple,1.20\nPear,0.90'],
    ['No column of names', 'Date,Description,Amount\n2024-01-01,Coffee shop,3.50'],
    ['No column of names', '1,2,3\n4,5,6'],
    ['No column of names', 'ida@example.org\nal@example.org'],
    ['No column of names', 'Ida Reed, Al Fox, Bo Lee'],
  ])('says "%s" (%#)', async (cause, source) => {
    expect(await refusalOf(source)).toContain(cause);
  });

  test('any input gives people with names, or a refusal', async () => {
    const piece = fc.constantFrom(
      'Name',
      'Last',
      'Ida',
      'van',
      'Jr',
      '1.',
      '\u3164',
      '\u200b',
      ...',;"\t\n\r -(|',
    );
    const text = fc.array(piece, { size: 'medium' }).map((pieces) => pieces.join(''));
    const property = fc.asyncProperty(fc.oneof(text, fc.uint8Array()), async (source) => {
      const result = await readRoster(source).catch((error: ApiError) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(ApiError);
      else expect(result.people.filter(({ firstName }) => firstName === '')).toEqual([]);
    });
    await fc.assert(property, { numRuns: 300 });
  });
});

describe('usernames', () => {
  test.each([
    ['José', 'García', 'jose.garcia'],
    ['Anne-Marie', 'O’Hara', 'anne-marie.ohara'],
    ['Jan', 'van der Berg', 'jan.vanderberg'],
    ['Michał', 'Weiß', 'michal.weiss'],
    ['Иван', 'Петров', 'ivan.petrov'],
    ['王小明', null, 'wangxiaoming'],
    ['X', null, 'x.user'],
    ['🙂', null, 'user'],
  ])('%s %s is %s', (firstName, lastName, username) => {
    expect(suggestUsername({ firstName, lastName })).toBe(username);
  });

  test('every name gets a valid one, with room for a number', () => {
    const name = fc.string({ unit: 'grapheme', size: 'medium' });
    fc.assert(
      fc.property(name, name, (firstName, lastName) => {
        const username = suggestUsername({ firstName, lastName });
        return isUsername(username) && username.length <= 44;
      }),
    );
  });
});

test('the name of a group is trimmed, composed and on one line', () => {
  expect(readGroupName('group', '  E\u0301quipe \u00a0 2 ')).toBe('Équipe 2');
  expect(readGroupName('group', ' ')).toBeNull();
  expect(() => readGroupName('group', 'a\nb')).toThrow('one line');
});
