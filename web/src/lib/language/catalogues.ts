// The build turns each PO file into a part for the first page, and one for all that is loaded later.
import { LANGUAGES, type Language } from './languages.ts';
import { addCatalogue, type Catalogue } from './messages.ts';
import { setLaterMessages } from './on-demand.ts';

const FIRST = import.meta.glob<Catalogue>('../../../locales/*.po', { query: '?first', import: 'default' });
const LATER = import.meta.glob<Catalogue>('../../../locales/*.po', { query: '?later', import: 'default' });

/** A page keeps its language until it is loaded again. */
export async function loadLanguage(language: Language): Promise<void> {
  const file = `../../../locales/${language}.po`;
  addCatalogue(language, (await FIRST[file]?.()) ?? {});
  setLaterMessages(async () => {
    const later = await LATER[file]?.();
    if (later) addCatalogue(language, later);
    // Only now, so that a failure is tried again.
    setLaterMessages(async () => {});
  });
  document.documentElement.lang = language;
  document.documentElement.dir = LANGUAGES[language].direction;
}
