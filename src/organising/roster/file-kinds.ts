// Tells the files that people mistake for a list, so that the refusal can say what to do with each.
import { unreadable } from './limits.ts';

export const SAVE_AGAIN = 'Save the list as .xlsx or "CSV UTF-8", or copy the names and paste them.';
const PASTE = 'Copy the names and paste them, or export the list as .xlsx or CSV.';

type Kind = [pattern: RegExp, name: string, message: string];

// These are matched against the first bytes, read as Latin-1.
const BINARY_KINDS: Kind[] = [
  [
    /^\xd0\xcf.\xe0/,
    'old_office',
    `This is an old Office file (.xls or .doc), or a workbook with a password. ${SAVE_AGAIN}`,
  ],
  [
    /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|.{4}ftyp(hei|avif|mif))/s,
    'picture',
    'This is a picture. Type or paste the names, or export the list as .xlsx or CSV.',
  ],
  [/^%PDF-/, 'pdf', `This is a PDF. ${PASTE}`],
];

const TEXT_KINDS: Kind[] = [
  [/^\{\\rtf/, 'rtf', `This is a formatted document (RTF). ${PASTE}`],
  [/^(\{\s*["}]|\[\s*[[{"\]])/, 'json', `This is JSON, and not a list with one person a line. ${PASTE}`],
  [/^(<[!?]|<\w+(\s[^>]*)?>\s*<|MIME-Version:)/i, 'markup', `This is a web page or XML. ${SAVE_AGAIN}`],
  [/^BEGIN:V(CARD|CALENDAR)/i, 'contacts', `This is a file of contacts or events. ${PASTE}`],
  [/\0|((?!\s)\p{Cc}.*){4}/u, 'binary', `This file is neither text nor an .xlsx workbook. ${SAVE_AGAIN}`],
];

const startOf = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 16));

const otherKind = (kind: string, message: string) => unreadable(message, { reason: 'other_kind', kind });

function refuseKinds(kinds: Kind[], start: string): void {
  for (const [pattern, name, message] of kinds) if (pattern.test(start)) throw otherKind(name, message);
}

export const isZip = (bytes: Uint8Array): boolean => /^PK\p{Cc}{2}/u.test(startOf(bytes));

export const refuseOtherFiles = (bytes: Uint8Array): void => refuseKinds(BINARY_KINDS, startOf(bytes));

export const refuseOtherText = (text: string): void =>
  refuseKinds(TEXT_KINDS, text.slice(0, 500).trimStart());

export function refuseOtherArchives(paths: string[]): void {
  if (paths.includes('xl/workbook.xml')) return;
  if (paths.includes('word/document.xml')) throw otherKind('word', `This is a Word document. ${PASTE}`);
  if (paths.includes('content.xml'))
    throw otherKind('open_document', `This is an OpenDocument file (.ods or .odt). ${SAVE_AGAIN}`);
  if (paths.some((path) => path.endsWith('.iwa')))
    throw otherKind('iwork', `This is a Numbers or Pages file. ${PASTE}`);
  throw otherKind('zip', `This is a zip archive, and not an .xlsx workbook. ${SAVE_AGAIN}`);
}
