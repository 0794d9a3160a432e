import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Redirect, useLocation } from 'wouter';
import type { Item } from '../../../../../src/client/index.ts';
import { queryClient } from '../../../api/client.ts';
import { isNotFound } from '../../../api/errors.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { holdsAll } from '../../../lib/use-edits.ts';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { Amount } from '../../../parts/amount.tsx';
import { IfMay } from '../../../parts/if-may.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { QrCode } from '../../../ui/display/qr-code.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { LinkSharing } from '../../pay-links/link-sharing.tsx';
import { itemLink } from '../../pay-links/links.ts';
import { itemQuery, ownItemsQuery, shop } from '../queries.ts';
import { IfShopIsOn } from '../shop-off.tsx';
import { ItemForm } from './item-form.tsx';
import '../shop.css';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';

export default function OwnItemPage({ id }: { id: number }): ReactNode {
  const { me, site } = useSession();
  const query = useQuery({ ...itemQuery(me.id, id), enabled: site.shop });
  if (query.data && query.data.seller.id !== me.id) return <Redirect replace to={`/app/shop/${id}`} />;
  return (
    <Page title={t('Your item')} parent="/app/selling">
      <IfShopIsOn>
        <Loaded query={query}>{(item) => <OwnItem item={item} />}</Loaded>
      </IfShopIsOn>
    </Page>
  );
}

function OwnItem({ item }: { item: Item }): ReactNode {
  const { id, name, price } = item;
  const link = itemLink(id);
  return (
    <>
      <section className="card stack" aria-label={t('Code and link')}>
        <div className="portrait">
          <h2 className="item-name">
            <UserText>{name}</UserText>
          </h2>
          <QrCode text={link} />
          <p>
            {rich("Scan it with a phone's camera to buy for <strong>{price}</strong>.", {
              price: <Amount of={price} />,
            })}
          </p>
        </div>
        <LinkSharing link={link} fileName={`item-${id}.svg`} />
      </section>
      <IfMay to="manage">
        <h2>{t('Edit')}</h2>
        <ItemForm
          item={item}
          submit={t('Save changes')}
          send={(changes) => shop.updateItem(id, changes)}
          tookEffect={async (changes) => holdsAll(await shop.getItem(id), changes)}
          success={() => t('Saved.')}
        />
        <Removal item={item} />
      </IfMay>
    </>
  );
}

function Removal({ item: { id, name, seller } }: { item: Item }): ReactNode {
  const [, navigate] = useLocation();
  const remove = useAction({
    send: () => shop.removeItem(id),
    tookEffect: () =>
      shop.getItem(id).then(
        () => false,
        (error) => isNotFound(error) || Promise.reject(error),
      ),
    // Reading everything again would replace this page with "There is no such item" before it is left.
    refresh: () => queryClient.refetchQueries(ownItemsQuery(seller.id)),
    onDone: () => navigate('/app/selling', { replace: true }),
  });
  return (
    <ActionButton
      action={remove}
      look="quiet"
      question={rich('Remove “{item}” from the shop?', { item: <UserText>{name}</UserText> })}
      consequence={t(
        'Its QR code stops working for good. Open orders can still be handed over or cancelled.',
      )}
    >
      {t('Remove')}
    </ActionButton>
  );
}
