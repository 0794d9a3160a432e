import type { ConsoleSettings, ConsoleSettingsChanges } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { labelled, t } from '../../../lib/language/messages.ts';
import { type Edits, holdsAll, useEdits } from '../../../lib/use-edits.ts';
import { type Action, useAction } from '../../../parts/use-action.ts';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { explainField } from '../field-error.ts';
import { admin } from '../queries.ts';
import { SETTING_TEXTS } from './setting-texts.ts';

export const AMOUNT_SETTINGS = ['startingBalance', 'creditLimit'] as const;
export type AmountSetting = (typeof AMOUNT_SETTINGS)[number];

/** An amount is held as it is typed. */
type Values = Omit<ConsoleSettings, AmountSetting> & Record<AmountSetting, string>;

export interface SettingsForm extends Edits<Values> {
  saved: ConsoleSettings;
  save: Action<ConsoleSettingsChanges>;
  submit(): void;
}

/** @param goOn Takes the place of saying that the settings were saved. */
export function useSettingsForm(saved: ConsoleSettings, goOn?: () => void): SettingsForm {
  const { hundredthsOf, amountErrorOf, formatForInput } = useSession();
  const edits = useEdits<Values>({
    ...saved,
    startingBalance: formatForInput(saved.startingBalance),
    creditLimit: formatForInput(saved.creditLimit),
  });
  const save = useAction({
    async send(wanted: ConsoleSettingsChanges) {
      // Changing nothing is not worth a passkey prompt.
      if (Object.keys(wanted).length > 0) await withReauthentication(() => admin.updateSettings(wanted));
    },
    tookEffect: async (wanted) => holdsAll(await admin.getSettings(), wanted),
    onDone() {
      edits.reset();
      goOn?.();
    },
    success: () => (goOn ? undefined : t('Saved.')),
    explain: (error) => explainField(error, SETTING_TEXTS),
  });

  function submit(): void {
    const wanted: ConsoleSettingsChanges = { ...edits.changes };
    for (const name of AMOUNT_SETTINGS) {
      const typed = edits.changes[name];
      if (typed === undefined) continue;
      const mistake = amountErrorOf(typed);
      if (mistake) {
        save.refuse(labelled(SETTING_TEXTS[name].label, mistake));
        return;
      }
      wanted[name] = Number(hundredthsOf(typed)) / 100;
    }
    save.run(wanted);
  }
  return { ...edits, saved, save, submit };
}
