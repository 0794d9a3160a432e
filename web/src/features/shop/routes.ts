import { lazy } from 'react';
import type { PageRoute } from '../../app/routes.tsx';

const ItemPage = lazy(() => import('./buying/item-page.tsx'));

export const SHOP_ROUTES: PageRoute<{ id: number }>[] = [
  { path: '/app/shop', page: lazy(() => import('./buying/shop-page.tsx')) },
  { path: '/app/shop/:itemID', page: ItemPage },
  { path: '/app/shop/:itemID/confirm', page: ItemPage },
  { path: '/app/selling', page: lazy(() => import('./selling/selling-page.tsx')) },
  { path: '/app/selling/price-list', page: lazy(() => import('./selling/price-list-page.tsx')) },
  { path: '/app/selling/:itemID', page: lazy(() => import('./selling/own-item-page.tsx')) },
  { path: '/app/orders', page: lazy(() => import('./orders/orders-page.tsx')) },
];
