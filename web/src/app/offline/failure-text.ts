import { t } from '../../lib/language/messages.ts';

/** A function, since `main.ts` imports this before the language has loaded. */
export const failureText = (): Record<'title' | 'lead' | 'reload', string> => ({
  title: t('This page could not be shown'),
  lead: t('The connection may be down, or the site may have been updated.'),
  reload: t('Reload'),
});
