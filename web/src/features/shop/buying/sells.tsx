import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { List } from '../../../ui/display/list.tsx';
import { ItemRow } from '../item-row.tsx';
import { itemsQuery } from '../queries.ts';

const MOST_SHOWN = 3;

/** The part of a profile that shows someone's newest items. Most people sell nothing, and then it shows nothing. */
export default function Sells({ sellerID }: { sellerID: number }): ReactNode {
  const { data: items = [] } = useInfiniteQuery(itemsQuery(useSession().me.id, { sellerID }));
  if (items.length === 0) return null;
  return (
    <>
      <h2>{t('Sells')}</h2>
      <List label={t('Items for sale')} items={items.slice(0, MOST_SHOWN)}>
        {(item) => <ItemRow item={item} />}
      </List>
      {items.length > MOST_SHOWN && (
        <Link className="button quiet" href={`/app/shop?seller=${sellerID}`}>
          {t('See all items')}
        </Link>
      )}
    </>
  );
}
