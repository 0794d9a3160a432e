import type { ReactNode } from 'react';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Identity } from '../../parts/person.tsx';
import { List } from '../../ui/display/list.tsx';
import { narrowest } from '../audience/audiences.ts';
import type { Order } from '../pay/order.ts';
import { useWidestAudience } from '../pay/payment-fields.tsx';
import { SendButtons } from '../pay/send-buttons.tsx';
import { TermsSummary } from '../pay/terms-summary.tsx';
import type { Sending } from '../pay/use-send-once.ts';
import type { Bill } from './bill.ts';

export function SplitConfirmation({
  order,
  sending,
}: {
  order: Order<Bill>;
  sending: Sending<Bill>;
}): ReactNode {
  const { me } = useSession();
  const body = { ...order.body, audience: narrowest(order.body.audience, useWidestAudience()) };
  const asked = body.shares.filter(({ person }) => person.id !== me.id);
  const ownShare = body.shares.find(({ person }) => person.id === me.id);
  return (
    <section className="card stack" aria-label={t('Summary')}>
      <TermsSummary
        terms={{ ...body, oversight: sending.oversight }}
        others={asked.map(({ person }) => person)}
      />
      {asked.length > 1 && <p>{t('Each person gets a separate request, with that audience.')}</p>}
      <List
        label={t('People to ask')}
        look="plain"
        items={asked.map((share) => ({ ...share, id: share.person.id }))}
      >
        {({ person, amount }) => (
          <div className="person">
            <Identity person={person} />
            <Amount of={amount} />
          </div>
        )}
      </List>
      {ownShare && <p>{rich('Your own share is {amount}.', { amount: <Amount of={ownShare.amount} /> })}</p>}
      <SendButtons sending={sending} onSend={() => sending.action.run({ ...order, body })}>
        {t('{count, plural, one {Send request} other {Send # requests}}', { count: asked.length })}
      </SendButtons>
    </section>
  );
}
