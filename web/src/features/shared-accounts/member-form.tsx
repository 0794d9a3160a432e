import type { ReactNode } from 'react';
import type { AccountMember, AccountRole, MembershipChange } from '../../../../src/client/index.ts';
import { sharedAccounts } from '../../api/client.ts';
import { causeOf, hasCode } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { holdsAll, useEdits } from '../../lib/use-edits.ts';
import { Form } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Field } from '../../ui/controls/field.tsx';
import { SegmentedControl } from '../../ui/controls/segmented-control.tsx';
import { withReauthentication } from '../passkeys/ceremonies.ts';
import { readAccountAndMembers } from './queries.ts';
import { ROLE_TEXTS } from './roles.ts';

const OPTIONS = Object.entries(ROLE_TEXTS).map(([role, { label }]) => ({
  value: role as AccountRole,
  label,
}));

interface MemberFormProps {
  accountId: number;
  userId: number;
  /** Absent for someone who is being added. */
  saved?: AccountMember;
  onClose(): void;
  children?: ReactNode;
}

/** Sets someone's role and daily limit. */
export function MemberForm({ accountId, userId, saved, onClose, children }: MemberFormProps): ReactNode {
  const { currency, hundredthsOf, amountErrorOf, formatForInput } = useSession();
  const savedLimit = saved?.dailyLimit ?? null;
  const { values, changes, set } = useEdits({
    role: saved?.role ?? 'viewer',
    typedLimit: savedLimit === null ? '' : formatForInput(savedLimit),
  });
  const { role, typedLimit } = values;
  const save = useAction({
    send: (change: MembershipChange) =>
      withReauthentication(() => sharedAccounts.setMember(accountId, userId, change)),
    async tookEffect(change) {
      const member = (await readAccountAndMembers(accountId))?.members.find(({ id }) => id === userId);
      return member !== undefined && holdsAll(member, change);
    },
    onDone: onClose,
    success: () => (saved ? t('Saved.') : t('They were added, and have been told.')),
    explain: (error) =>
      hasCode(error, 'user_not_found')
        ? t('This person cannot be found.')
        : causeOf(error).replace('dailyLimit', 'limit'),
  });

  function submit(): void {
    const mistake = typedLimit.trim() && amountErrorOf(typedLimit);
    const hundredths = hundredthsOf(typedLimit);
    // What was left alone is not sent, so that it cannot undo another owner's change.
    if (saved && Object.keys(changes).length === 0) onClose();
    else if (role !== 'spender' || changes.typedLimit === undefined) save.run({ role });
    else if (mistake) save.refuse(mistake);
    else save.run({ role, dailyLimit: hundredths === undefined ? null : hundredths / 100 });
  }

  return (
    <Form
      isPlain
      action={save}
      submit={saved ? t('Save') : t('Add member')}
      onSubmit={submit}
      onCancel={onClose}
    >
      {children}
      <SegmentedControl
        legend={t('Role')}
        options={OPTIONS}
        value={role}
        hint={ROLE_TEXTS[role].meaning}
        onChange={(value) => set('role', value)}
      />
      {role === 'spender' && (
        <Field
          label={t('Daily limit in {currency}', { currency: currency.name })}
          hint={t('The most that they can pay in any 24 hours, signed or not.')}
          inputMode="decimal"
          autoComplete="off"
          placeholder={t('No limit')}
          value={typedLimit}
          onChange={(event) => set('typedLimit', event.target.value)}
        />
      )}
    </Form>
  );
}
