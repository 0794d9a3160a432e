import type { ReactNode } from 'react';
import type { Order, OrderChange } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Amount } from '../../../parts/amount.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { describeRefusal } from '../../pay/refusals.tsx';
import { sign, useSigningChoice } from '../../pay/signing.ts';
import { shop } from '../queries.ts';

// Not translated: the signature must cover the very note that the server gives a refund.
const REFUND_NOTE = 'Refund';
const STATUS_AFTER = { fulfil: 'fulfilled', cancel: 'cancelled' } as const;

type Closing = Pick<OrderChange, 'action'> & { isSigned?: boolean };

export function SellerButtons({ order }: { order: Order }): ReactNode {
  const { oversight } = useSession().site;
  const { id, buyer, amount, refundedAmount = 0 } = order;
  const refund = buyer.deleted ? 0 : Math.round((amount - refundedAmount) * 100) / 100;
  const close = useAction({
    async send({ action, isSigned }: Closing) {
      const assertion = isSigned
        ? await sign({ targetID: buyer.id, amount: refund, note: REFUND_NOTE })
        : undefined;
      return shop.closeOrder(id, { action, oversight, assertion });
    },
    tookEffect: async ({ action }) => (await shop.getOrder(id)).status === STATUS_AFTER[action],
    explain: describeRefusal,
  });
  // A refund is signed only once the server has asked for that.
  const [isSigned] = useSigningChoice(close.error, refund);
  const refundLabel = isSigned ? t('Sign and refund') : t('Refund', { context: 'verb' });
  const name = <Username person={buyer} />;
  return (
    <>
      <Outcome of={close} />
      <div className="actions">
        <Button isGuarded disabled={close.isBusy} onClick={() => close.run({ action: 'fulfil' })}>
          {t('Handed over', { context: 'button that marks an order' })}
        </Button>
        <ConfirmButton
          look="quiet"
          question={
            refund > 0
              ? rich('Refund order {number} of {buyer}?', { number: id, buyer: name })
              : rich('Cancel order {number} of {buyer}?', { number: id, buyer: name })
          }
          consequence={
            refund > 0 ? (
              <>
                {rich('They get {amount} back. The order is cancelled, and its items go back into stock.', {
                  amount: <Amount of={refund} />,
                })}{' '}
                {oversight && t('Organisers can see the refund, with its amount.')}
              </>
            ) : (
              t('No money moves. Its items go back into stock.')
            )
          }
          dismissLabel={t('Keep it', { context: 'order in the shop' })}
          disabled={close.isBusy}
          onConfirm={() => close.run({ action: 'cancel', isSigned: isSigned && refund > 0 })}
        >
          {refund > 0 ? refundLabel : t('Cancel order')}
        </ConfirmButton>
      </div>
    </>
  );
}
