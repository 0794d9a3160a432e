import { useQuery } from '@tanstack/react-query';
import { memo, type ReactNode } from 'react';
import type { Item } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { Amount } from '../../../parts/amount.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { Name, Username } from '../../../parts/person.tsx';
import { Button } from '../../../ui/controls/button.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { QrCode } from '../../../ui/display/qr-code.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { itemLink } from '../../pay-links/links.ts';
import { ownItemsQuery } from '../queries.ts';
import { IfShopIsOn } from '../shop-off.tsx';
import '../shop.css';
import './price-list.css';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';

const NO_ITEMS = (
  <Empty icon="shop" action={{ href: '/app/selling', label: t('Add an item') }}>
    {t('You sell nothing yet.')}
  </Empty>
);

export default function PriceListPage(): ReactNode {
  const { me, site } = useSession();
  const query = useQuery({ ...ownItemsQuery(me.id), enabled: site.shop });
  return (
    <Page title={t('Price list')} parent="/app/selling">
      <IfShopIsOn>
        <Loaded query={query}>
          {(items) => (items.length === 0 ? NO_ITEMS : <PriceList items={items} />)}
        </Loaded>
      </IfShopIsOn>
    </Page>
  );
}

function PriceList({ items }: { items: Item[] }): ReactNode {
  const { me } = useSession();
  return (
    <>
      <Button look="primary" onClick={() => print()}>
        {t('Print')}
      </Button>
      <small>
        {t(
          'A code stays the same when you change its item, and buyers always pay the price of the moment. Print again after changing a price.',
        )}
      </small>
      <section className="price-list" aria-label={t('What is printed')}>
        <h2 className="item-name">
          <Name person={me} />
        </h2>
        <p>
          {rich("Scan a code with your phone's camera to buy from {seller}.", {
            seller: <Username person={me} />,
          })}
        </p>
        <ul>
          {items.toReversed().map((item) => (
            <PriceTag key={item.id} item={item} />
          ))}
        </ul>
      </section>
    </>
  );
}

// A QR code takes some milliseconds to draw, and the list is read again after every sale.
const PriceTag = memo(function PriceTag({ item }: { item: Item }): ReactNode {
  return (
    <li>
      <div className="price-tag">
        <QrCode text={itemLink(item.id)} />
        <div>
          <p className="item-name">
            <UserText>{item.name}</UserText>
          </p>
          <Amount of={item.price} />
        </div>
      </div>
    </li>
  );
});
