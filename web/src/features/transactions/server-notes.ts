// The few notes that the server writes are stored in English like anyone's, and so are known by their words and kind.
import { t } from '../../lib/language/messages.ts';

// A function, since the service worker uses it too, and changes its language.
const translatedNotes = () =>
  new Map(
    Object.entries({
      'refund: Refund': t('Refund', { context: 'noun' }),
      'grant: For a study': t('For a study'),
      'charge: For a study': t('For a study'),
      'adjustment: To match the balance on the old site': t('To match the balance on the old site'),
    }),
  );

/** For the note of a movement of this kind. Any other note is given back as it is. */
export function serverNote<Note extends string | null>(kind: string | undefined, note: Note): Note | string {
  return translatedNotes().get(`${kind}: ${note}`) ?? note;
}
