import { lazy } from 'react';
import type { PageRoute } from '../../app/routes.tsx';

export const STANDING_ORDERS_ROUTES: PageRoute<{ id: number }>[] = [
  { path: '/app/standing-orders', page: lazy(() => import('./list-page.tsx')) },
  { path: '/app/standing-orders/:standingOrderID', page: lazy(() => import('./order-page.tsx')) },
];
