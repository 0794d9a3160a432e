import type { ReactNode } from 'react';
import type { Member } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { useEdits } from '../../../lib/use-edits.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { Amount } from '../../../parts/amount.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Field } from '../../../ui/controls/field.tsx';
import { admin } from '../queries.ts';

/** @param siteLimit Absent while it is being read. */
export function CreditForm({ member, siteLimit }: { member: Member; siteLimit?: number }): ReactNode {
  const { hundredthsOf, amountErrorOf, formatForInput } = useSession();
  const { id, creditLimit: saved = null } = member;
  const { values, changes, set, reset } = useEdits({ typed: saved === null ? '' : formatForInput(saved) });
  const save = useAction({
    async send(creditLimit: number | null | undefined) {
      if (creditLimit !== undefined) await admin.updateMember(id, { creditLimit });
    },
    tookEffect: async (creditLimit) => (await admin.getMember(id)).creditLimit === creditLimit,
    onDone: reset,
    success: () => t('Saved.'),
  });

  function submit(): void {
    // A field that was left alone must not undo what another organiser has set meanwhile.
    const typed = changes.typed?.trim();
    const mistake = typed && amountErrorOf(typed);
    if (mistake) save.refuse(mistake);
    else if (typed === undefined) save.run(undefined);
    else save.run(typed === '' ? null : Number(hundredthsOf(typed)) / 100);
  }

  return (
    <>
      <h2>{t('Credit')}</h2>
      <Form action={save} submit={t('Set limit')} look="quiet" onSubmit={submit}>
        <Field
          label={t('Own credit limit')}
          hint={
            siteLimit === undefined
              ? t("How far below zero they may pay. Leave it empty for the site's limit.")
              : rich(
                  "How far below zero they may pay. Leave it empty for the site's limit, which is {amount}.",
                  { amount: <Amount of={siteLimit} /> },
                )
          }
          inputMode="decimal"
          autoComplete="off"
          value={values.typed}
          onChange={(event) => set('typed', event.target.value)}
        />
      </Form>
    </>
  );
}
