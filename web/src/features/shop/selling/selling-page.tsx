import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { Link } from 'wouter';
import type { Item } from '../../../../../src/client/index.ts';
import { useMay } from '../../../api/permissions.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { holdsAll } from '../../../lib/use-edits.ts';
import { Loaded } from '../../../parts/loaded.tsx';
import { Button } from '../../../ui/controls/button.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { List } from '../../../ui/display/list.tsx';
import { ItemRow } from '../item-row.tsx';
import { ownItemsQuery, shop } from '../queries.ts';
import { IfShopIsOn } from '../shop-off.tsx';
import { ItemForm } from './item-form.tsx';

export default function SellingPage(): ReactNode {
  const { me, site } = useSession();
  const query = useQuery({ ...ownItemsQuery(me.id), enabled: site.shop });
  return (
    <Page title={t('Your items')} parent="/app/shop">
      <IfShopIsOn>
        <Loaded query={query}>{(items) => <OwnItems items={items} />}</Loaded>
      </IfShopIsOn>
    </Page>
  );
}

function OwnItems({ items }: { items: Item[] }): ReactNode {
  const [isAdding, setIsAdding] = useState(false);
  const { me, site } = useSession();
  const mayList = useMay('manage');
  return (
    <>
      {!mayList ? (
        <small>{t('Only an owner of the shared account can add or change items.')}</small>
      ) : isAdding ? (
        <NewItemForm newestId={items[0]?.id ?? 0} onCancel={() => setIsAdding(false)} />
      ) : (
        <Button look="primary" onClick={() => setIsAdding(true)}>
          {t('Add an item')}
        </Button>
      )}
      {items.length === 0 ? (
        <Empty icon="shop">
          {t('You sell nothing yet. Every member can see and buy what you add.')}{' '}
          {site.sharedAccounts && !me.shared && t('To sell for a shared account, switch to it first.')}
        </Empty>
      ) : (
        <>
          <div className="actions">
            <Link className="button" href="/app/orders">
              {t('Orders')}
            </Link>
            <Link className="button" href="/app/selling/price-list">
              {t('Price list')}
            </Link>
          </div>
          <List label={t('Your items')} items={items}>
            {(item) => <ItemRow item={item} href={`/app/selling/${item.id}`} />}
          </List>
        </>
      )}
    </>
  );
}

/** It stays open after an item is added, since a stall has several. */
function NewItemForm({ newestId, onCancel }: { newestId: number; onCancel(): void }): ReactNode {
  const { me } = useSession();
  const newestBeforeSending = useRef(0);
  return (
    <ItemForm
      submit={t('Add')}
      onCancel={onCancel}
      send={({ name = '', price = 0, ...rest }) => {
        newestBeforeSending.current = newestId;
        return shop.createItem({ name, price, ...rest });
      }}
      tookEffect={async ({ name }) => {
        const { items } = await shop.listItems({ sellerID: me.id });
        return items.some((item) => item.id > newestBeforeSending.current && holdsAll(item, { name }));
      }}
      success={() => t('It is now for sale.')}
    />
  );
}
