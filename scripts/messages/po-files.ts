// The catalogues in web/locales, as the PO files that translators' tools open.
import { existsSync, readFileSync } from 'node:fs';
import { createItem, parsePo, stringifyPo } from 'pofile-ts';
import { LANGUAGES, type Language } from '../../web/src/lib/language/languages.ts';
import { messageIdOf } from '../../web/src/lib/language/message-id.ts';
import type { Message } from './extract.ts';
import { WEB_FOLDER } from './sources.ts';

export const TRANSLATED = (Object.keys(LANGUAGES) as Language[]).filter((language) => language !== 'en');

export const poFileOf = (language: Language): string => `${WEB_FOLDER}locales/${language}.po`;

function readItems(file: string) {
  const { items } = parsePo(existsSync(file) ? readFileSync(file, 'utf8') : '');
  const current = items.filter(({ obsolete }) => !obsolete);
  return new Map(current.map((item) => [messageIdOf(item.msgid, item.msgctxt ?? undefined), item]));
}

/** By the ids of their messages. One that a translator has marked as unsure counts as missing. */
export function readTranslations(file: string): Map<string, string> {
  return new Map(
    [...readItems(file)].flatMap(([id, { msgstr, flags }]) =>
      msgstr[0] && !flags.fuzzy ? [[id, msgstr[0]] as const] : [],
    ),
  );
}

/** The file's text with exactly these messages. It keeps what translators have written about each. */
export function updatedPo(language: Language, messages: ReadonlyMap<string, Message>): string {
  const known = readItems(poFileOf(language));
  const items = [...messages].map(([id, { english, context, files }]) => ({
    ...(known.get(id) ?? createItem()),
    msgid: english,
    msgctxt: context ?? null,
    references: [...files].slice(0, 1),
  }));
  const headers = { Language: language, 'MIME-Version': '1.0', 'Content-Type': 'text/plain; charset=UTF-8' };
  const comments = ['These translations were made by a language model. Corrections are welcome.'];
  return stringifyPo({ comments, headers, items }, { foldLength: 0 });
}
