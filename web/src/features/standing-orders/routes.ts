import type { PageRoute } from '../../app/routes.tsx';
import { onDemand } from '../../lib/language/on-demand.ts';

export const STANDING_ORDERS_ROUTES: PageRoute<{ id: number }>[] = [
  { path: '/app/standing-orders', page: onDemand(() => import('./list-page.tsx')) },
  { path: '/app/standing-orders/:standingOrderID', page: onDemand(() => import('./order-page.tsx')) },
];
