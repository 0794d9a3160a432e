import type { PageRoute } from '../../app/routes.tsx';
import { onDemand } from '../../lib/language/on-demand.ts';

const ItemPage = onDemand(() => import('./buying/item-page.tsx'));

export const SHOP_ROUTES: PageRoute<{ id: number }>[] = [
  { path: '/app/shop', page: onDemand(() => import('./buying/shop-page.tsx')) },
  { path: '/app/shop/:itemID', page: ItemPage },
  { path: '/app/shop/:itemID/confirm', page: ItemPage },
  { path: '/app/selling', page: onDemand(() => import('./selling/selling-page.tsx')) },
  { path: '/app/selling/price-list', page: onDemand(() => import('./selling/price-list-page.tsx')) },
  { path: '/app/selling/:itemID', page: onDemand(() => import('./selling/own-item-page.tsx')) },
  { path: '/app/orders', page: onDemand(() => import('./orders/orders-page.tsx')) },
];
