import type { ReactNode } from 'react';
import { ownTessera } from '../../api/client.ts';
import { useSession } from '../../api/session.ts';
import { keepOwnLanguage } from '../../lib/language/choice.ts';
import { isLanguage, type Language } from '../../lib/language/languages.ts';
import { t } from '../../lib/language/messages.ts';
import { useEdits } from '../../lib/use-edits.ts';
import { Form } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Select } from '../../ui/controls/select.tsx';
import { AccountSection } from '../account/section.tsx';
import { reloadIfLanguageChanged, stopCarryingLanguage } from './following.ts';
import { LANGUAGE_OPTIONS } from './options.ts';

const OPTIONS = [{ value: 'browser', label: t('As the browser') }, ...LANGUAGE_OPTIONS];

/** It is the person's own setting, also while they act for a shared account. */
export default function LanguagePage(): ReactNode {
  const { person, isShared } = useSession();
  const { values, set, reset } = useEdits<{ choice: string }>({ choice: person.language ?? 'browser' });
  const save = useAction({
    async send(language: Language | undefined) {
      stopCarryingLanguage();
      if (language !== person.language) await ownTessera.updateSettings({ language: language ?? null });
    },
    tookEffect: async (language) => (await ownTessera.getSettings()).language === language,
    onDone(_result, language) {
      reset();
      keepOwnLanguage(language, isShared);
      reloadIfLanguageChanged();
    },
    success: () => t('Saved.'),
  });
  return (
    <AccountSection title={t('Language')} lead={t('Your choice holds wherever you sign in.')}>
      <Form action={save} submit={t('Save')} onSubmit={() => save.run([values.choice].find(isLanguage))}>
        <Select
          label={t('Language')}
          hint={t('The translations were made by a language model, and may have mistakes.')}
          options={OPTIONS}
          value={values.choice}
          onChange={(choice) => set('choice', choice)}
        />
      </Form>
    </AccountSection>
  );
}
