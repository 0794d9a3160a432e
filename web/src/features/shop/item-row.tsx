import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Item } from '../../../../src/client/index.ts';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';
import { UserText } from '../../ui/display/user-text.tsx';
import './shop.css';
import { t } from '../../lib/language/messages.ts';

interface ItemRowProps {
  item: Item;
  href?: string;
  showsSeller?: boolean;
}

export function ItemRow({ item, href = `/app/shop/${item.id}`, showsSeller }: ItemRowProps): ReactNode {
  return (
    <div>
      <div className="top-line">
        <Link className="item-name whole-row" href={href}>
          <UserText>{item.name}</UserText>
        </Link>
        <Amount of={item.price} />
      </div>
      <small className="details">
        {showsSeller && <Username person={item.seller} />}
        <Stock item={item} />
      </small>
    </div>
  );
}

export function Stock({ item: { stock } }: { item: Item }): ReactNode {
  if (stock === null) return null;
  return stock === 0 ? (
    <strong>{t('Sold out')}</strong>
  ) : (
    <span>{t('{stock, plural, other {# left}}', { stock })}</span>
  );
}
