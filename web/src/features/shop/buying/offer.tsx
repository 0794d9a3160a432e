import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { type Item, SHOP_LIMITS } from '../../../../../src/client/index.ts';
import { useMay } from '../../../api/permissions.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { LargeAmount } from '../../../parts/amount.tsx';
import { PersonLink } from '../../../parts/person.tsx';
import { Field } from '../../../ui/controls/field.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { ActingAccount, Funds } from '../../pay/balance-before.tsx';
import type { Sending } from '../../pay/use-send-once.ts';
import { useReporting } from '../../reporting/use-reporting.tsx';
import { Stock } from '../item-row.tsx';
import { type Purchase, purchaseOf } from './purchase.tsx';

interface OfferProps {
  item: Item;
  sending: Sending<Purchase>;
}

export function Offer({ item, sending }: OfferProps): ReactNode {
  const isOwn = item.seller.id === useSession().me.id;
  const mayAct = useMay(isOwn ? 'manage' : 'pay');
  const reporting = useReporting({ item }, t('Report this item'));
  return (
    <>
      <section className="card stack" aria-label={t('Item')}>
        <div className="portrait">
          <h2 className="item-name">
            <UserText>{item.name}</UserText>
          </h2>
          <LargeAmount of={item.price} />
          <Stock item={item} />
        </div>
        {item.description && (
          <p className="item-description" dir="auto">
            {item.description}
          </p>
        )}
        <PersonLink person={item.seller} />
        {!mayAct ? (
          <small>
            {isOwn
              ? t('Your role in the shared account does not let you edit this.')
              : t('Your role in the shared account does not let you buy this.')}
          </small>
        ) : isOwn ? (
          <Link className="button" href={`/app/selling/${item.id}`}>
            {t('Edit your item')}
          </Link>
        ) : (
          item.stock !== 0 && <QuantityForm item={item} sending={sending} />
        )}
      </section>
      {!isOwn && reporting.button}
      {reporting.form}
    </>
  );
}

/** It sends nothing: it leads to the confirmation. */
function QuantityForm({ item, sending }: OfferProps): ReactNode {
  const [typed, setTyped] = useState(String(sending.reviewed?.quantity ?? 1));
  return (
    <Form
      isPlain
      action={sending.action}
      submit={t('Review', { context: 'verb' })}
      onSubmit={() => sending.review(purchaseOf(item, Number(typed)))}
    >
      <ActingAccount action="pay" />
      <Field
        label={t('How many?')}
        hint={<Funds />}
        type="number"
        inputMode="numeric"
        required
        min={1}
        max={Math.min(item.stock ?? Infinity, SHOP_LIMITS.quantity)}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
    </Form>
  );
}
