import {
  type ConsoleSettings,
  type ConsoleSettingsChanges,
  TesseraError,
} from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { type Edits, holdsAll, useEdits } from '../../../lib/use-edits.ts';
import { type Action, useAction } from '../../../parts/use-action.ts';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { admin } from '../queries.ts';
import { SETTING_TEXTS } from './setting-texts.ts';

type Values = Omit<ConsoleSettings, 'startingBalance'> & { startingBalance: string };

export interface SettingsForm extends Edits<Values> {
  saved: ConsoleSettings;
  save: Action<ConsoleSettingsChanges>;
  submit(): void;
}

/** @param goOn Takes the place of saying that the settings were saved. */
export function useSettingsForm(saved: ConsoleSettings, goOn?: () => void): SettingsForm {
  const { hundredthsOf, amountErrorOf, formatForInput } = useSession();
  const edits = useEdits<Values>({ ...saved, startingBalance: formatForInput(saved.startingBalance) });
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
    success: () => (goOn ? undefined : 'Saved.'),
    explain: nameTheField,
  });

  function submit(): void {
    const { startingBalance: typed, ...others } = edits.changes;
    const mistake = typed !== undefined && amountErrorOf(typed);
    if (mistake) save.refuse(`${SETTING_TEXTS.startingBalance.label}: ${mistake}`);
    else
      save.run(
        typed === undefined ? others : { ...others, startingBalance: Number(hundredthsOf(typed)) / 100 },
      );
  }
  return { ...edits, saved, save, submit };
}

/** The server calls a field by its name in the API. */
function nameTheField(error: Error): string | undefined {
  const field = Object.entries(SETTING_TEXTS).find(
    ([name]) => error instanceof TesseraError && error.field === name,
  );
  return field && error.message.replace(/^.*? must /, `${field[1].label} must `);
}
