import { useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { Link, useSearchParams } from 'wouter';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { useDebounced } from '../../../lib/use-debounced.ts';
import { LoadMore } from '../../../parts/load-more.tsx';
import { Username } from '../../../parts/person.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { Field } from '../../../ui/controls/field.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { ItemRow } from '../item-row.tsx';
import { itemsQuery } from '../queries.ts';
import { IfShopIsOn } from '../shop-off.tsx';

const MAX_QUERY_LENGTH = 100;

/** With `?seller=ID`, it has only that account's items. */
export default function ShopPage(): ReactNode {
  const seller = useSearchParams()[0].get('seller') ?? '';
  const sellerID = /^\d{1,15}$/.test(seller) ? Number(seller) : undefined;
  return (
    <Page key={sellerID} title={t('Shop')} parent="/app/search">
      <IfShopIsOn>
        <div className="actions">
          <Link className="button" href="/app/selling">
            {t('Your items')}
          </Link>
          <Link className="button" href="/app/orders">
            {t('Your orders')}
          </Link>
        </div>
        <Items sellerID={sellerID} />
      </IfShopIsOn>
    </Page>
  );
}

function Items({ sellerID }: { sellerID: number | undefined }): ReactNode {
  const { me } = useSession();
  const [search, setSearch] = useSearchParams();
  const [typed, setTyped] = useState(search.get('q') ?? '');
  const query = useDebounced(typed).trim();
  const items = useInfiniteQuery(itemsQuery(me.id, { query, sellerID }));

  // The query goes into the address, so that going back from an item returns to the same results.
  const remember = useEffectEvent((q: string) => {
    if (q !== (search.get('q') ?? ''))
      setSearch({ ...(sellerID && { seller: String(sellerID) }), ...(q && { q }) }, { replace: true });
  });
  useEffect(() => remember(query), [query]);

  const seller = sellerID === undefined ? undefined : items.data?.[0]?.seller;
  const nothing = query ? (
    <Empty icon="search">{t('No item matches that.')}</Empty>
  ) : (
    <Empty icon="shop">{t('Nothing is for sale here yet.')}</Empty>
  );
  return (
    <>
      <Field
        label={t('Search items')}
        type="search"
        dir="auto"
        autoComplete="off"
        maxLength={MAX_QUERY_LENGTH}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      {sellerID !== undefined && (
        <p>
          {seller
            ? rich('Only the items of {seller}.', { seller: <Username person={seller} /> })
            : t('Only the items of one seller.')}{' '}
          <Link href="/app/shop">{t('See the whole shop')}</Link>
        </p>
      )}
      <QueryList
        query={items}
        label={t('Items')}
        whenEmpty={items.hasNextPage ? <LoadMore query={items} label={t('Search older')} /> : nothing}
      >
        {(item) => <ItemRow item={item} showsSeller />}
      </QueryList>
    </>
  );
}
