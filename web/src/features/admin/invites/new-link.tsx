import { type ReactNode, useState } from 'react';
import type { Invite } from '../../../../../src/client/index.ts';
import { refreshEverything } from '../../../api/client.ts';
import { t } from '../../../lib/language/messages.ts';
import { Form, Outcome } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { Field } from '../../../ui/controls/field.tsx';
import { GroupField } from '../members/group-field.tsx';
import { admin } from '../queries.ts';
import { InviteCode } from './invite-code.tsx';

const COUNT_INPUT = { type: 'number', inputMode: 'numeric', required: true, min: 1 } as const;

export function NewLink(): ReactNode {
  const [terms, setTerms] = useState(() => ({
    group: '',
    uses: '30',
    days: '14',
    idempotencyKey: crypto.randomUUID(),
  }));
  const [made, setMade] = useState<Invite>();
  const { group, uses, days, idempotencyKey } = terms;
  const edit = (changes: Partial<typeof terms>): void =>
    setTerms({ ...terms, ...changes, idempotencyKey: crypto.randomUUID() });
  const making = useAction({
    send: () => admin.createInvites({ group, uses: Number(uses), days: Number(days) }, { idempotencyKey }),
    tookEffect: null,
    ifReplyLost: t('The link may have been made. Trying again is safe: it gives the same one.'),
    refresh: async () => void refreshEverything(),
    onDone(invites) {
      setMade(invites?.[0]);
      edit({});
    },
    success: () => t('The link is ready. You can show it again from the list below.'),
  });

  if (made?.code) {
    return (
      <section className="card stack" aria-label={t('The new link')}>
        <Outcome of={making} />
        <InviteCode code={made.code} link={made.link} />
        <Button
          look="quiet"
          onClick={() => {
            making.clear();
            setMade(undefined);
          }}
        >
          {t('Done')}
        </Button>
      </section>
    );
  }
  return (
    <Form action={making} submit={t('Make a link')} onSubmit={() => making.run()}>
      <GroupField
        typed={group}
        optionalHint={t('Optional. Whoever joins with the link is put into it.')}
        onChange={(typed) => edit({ group: typed })}
      />
      <div className="pair">
        <Field
          label={t('People who can join')}
          {...COUNT_INPUT}
          max={100_000}
          value={uses}
          onChange={(event) => edit({ uses: event.target.value })}
        />
        <Field
          label={t('Days that it works')}
          {...COUNT_INPUT}
          max={3650}
          value={days}
          onChange={(event) => edit({ days: event.target.value })}
        />
      </div>
    </Form>
  );
}
