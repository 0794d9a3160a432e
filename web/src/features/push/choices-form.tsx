import type { ReactNode } from 'react';
import { PUSH_KINDS, type PushChoices, type PushKind } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { useEdits } from '../../lib/use-edits.ts';
import { Form } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Checkbox } from '../../ui/controls/checkbox.tsx';
import { areSame, readStatus, SubscribingError, turnOn } from './subscribing.ts';

const KIND_TEXTS: Record<PushKind, { label: string; hint?: string }> = {
  payments: { label: t('Payments'), hint: t('Also grants, charges, orders and standing orders.') },
  requests: { label: t('Payment requests'), hint: t('Also reminders, and requests that end unpaid.') },
  friends: { label: t('Friend requests') },
  reactions: { label: t('Likes and comments') },
  account: {
    label: t('Changes to your account'),
    hint: t('Your role, your name, your shared accounts, and what staff hide.'),
  },
};

const PROBLEM_TEXTS: Record<SubscribingError['reason'], string> = {
  notAllowed: t('Notifications were not allowed, so they stay off.'),
  noWorker: t('The app is not ready for notifications. Reload the page, and try again.'),
  noService: t(
    'The browser could not reach its push service. Check your connection, and try again. Private windows and some browsers block that service.',
  ),
};

const FIRST_CHOICES: PushChoices = { kinds: [...PUSH_KINDS], showsDetails: false };

interface ChoicesFormProps {
  pushKey: string;
  /** Only while push is on. */
  saved: PushChoices | undefined;
}

export function ChoicesForm({ pushKey, saved }: ChoicesFormProps): ReactNode {
  const { person } = useSession();
  const { kinds, showsDetails } = saved ?? FIRST_CHOICES;
  const { values, set, reset } = useEdits({ kinds, showsDetails });
  const save = useAction({
    send: (wanted: PushChoices) => turnOn(person.id, pushKey, wanted),
    async tookEffect(wanted) {
      const { subscription } = await readStatus(person.id, pushKey);
      return subscription !== undefined && areSame(subscription, wanted);
    },
    onDone: reset,
    success: () => (saved ? t('Saved.') : t('Notifications are now on.')),
    explain: (error) => (error instanceof SubscribingError ? PROBLEM_TEXTS[error.reason] : undefined),
  });
  const choose = (kind: PushKind, isChosen: boolean): void =>
    set('kinds', isChosen ? [...values.kinds, kind] : values.kinds.filter((other) => other !== kind));
  return (
    <Form
      action={save}
      submit={saved ? t('Save') : t('Turn on notifications')}
      onSubmit={() => save.run(values)}
    >
      <fieldset className="field">
        <legend>{t('What this device tells you of')}</legend>
        <div className="stack">
          {PUSH_KINDS.map((kind) => (
            <Checkbox
              key={kind}
              {...KIND_TEXTS[kind]}
              isChecked={values.kinds.includes(kind)}
              onChange={(isChosen) => choose(kind, isChosen)}
            />
          ))}
          <small>{t('You are always told when staff make a recovery code for your account.')}</small>
        </div>
      </fieldset>
      <fieldset className="field">
        <legend>{t('On the lock screen')}</legend>
        <Checkbox
          label={t('Show amounts, notes and comments')}
          hint={t('Without this, a notification says only who did what.')}
          isChecked={values.showsDetails}
          onChange={(isChosen) => set('showsDetails', isChosen)}
        />
      </fieldset>
    </Form>
  );
}
