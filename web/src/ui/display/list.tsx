import type { Key, ReactNode } from 'react';

export interface ListProps<Item> {
  label: string;
  items: readonly Item[];
  /** `plain` is for a list inside a card. */
  look?: 'card' | 'plain';
  children(item: Item, index: number): ReactNode;
}

/** A list whose rows can come and go. A row that has just moved takes no tap: see `lib/tap-guard.ts`. */
export function List<Item extends { id: Key }>({ label, items, look, children }: ListProps<Item>): ReactNode {
  return (
    <ul className={look === 'plain' ? 'rows' : 'card list'} aria-label={label}>
      {items.map((item, index) => (
        <li key={item.id} className="stack" data-guard>
          {children(item, index)}
        </li>
      ))}
    </ul>
  );
}
