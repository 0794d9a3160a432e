import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Redirect, useRoute } from 'wouter';
import { useFreshBalance, useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { Loaded, LoadFailure } from '../../../parts/loaded.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { Loading } from '../../../ui/display/loading.tsx';
import { Confirmation } from '../../pay/confirmation.tsx';
import { EarlierAttempts, MayStillGoThrough } from '../../pay/earlier-attempts.tsx';
import type { Order } from '../../pay/order.ts';
import type { Sending } from '../../pay/use-send-once.ts';
import { profileQuery } from '../../people/queries.ts';
import { itemQuery } from '../queries.ts';
import { IfShopIsOn } from '../shop-off.tsx';
import { Offer } from './offer.tsx';
import { type Purchase, useBuying } from './purchase.tsx';

/** An item's QR code leads here. The same page, at `/confirm` below it, confirms the purchase. */
export default function ItemPage({ id }: { id: number }): ReactNode {
  const { me, site } = useSession();
  const [isConfirming] = useRoute('/app/shop/:id/confirm');
  const item = useQuery({ ...itemQuery(me.id, id), enabled: site.shop });
  useFreshBalance(id);
  const sending = useBuying(id, isConfirming);
  const { path, toConfirm, done } = sending;
  if (done) return <Redirect replace to={`/app/transactions/${done.id}`} />;
  if (isConfirming && !toConfirm) return <Redirect replace to={path} />;
  return (
    <Page title={toConfirm ? t('Confirm purchase') : t('Buy')} parent={isConfirming ? path : '/app/shop'}>
      <EarlierAttempts sending={sending} />
      {toConfirm ? (
        <PurchaseConfirmation order={toConfirm} sending={sending} />
      ) : (
        <IfShopIsOn>
          <Loaded query={item}>{(offered) => <Offer item={offered} sending={sending} />}</Loaded>
        </IfShopIsOn>
      )}
    </Page>
  );
}

/** It stays if the item or its seller vanishes, because it has to say what became of the purchase. */
function PurchaseConfirmation(props: { order: Order<Purchase>; sending: Sending<Purchase> }): ReactNode {
  const { order, sending } = props;
  const { data, error } = useQuery(profileQuery(useSession().me.id, order.body.targetID));
  if (data) return <Confirmation person={data} order={order} sending={sending} />;
  return (
    <>
      {error && sending.isInDoubt && (
        <Caution>
          <MayStillGoThrough {...order.body} />
        </Caution>
      )}
      {error ? <LoadFailure error={error} /> : <Loading />}
    </>
  );
}
