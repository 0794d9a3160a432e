import type { PageRoute } from '../../app/routes.tsx';

export const STANDING_ORDERS_ROUTES: PageRoute<{ id: number }>[] = [];
