import type { PageRoute } from '../../app/routes.tsx';

export const SHOP_ROUTES: PageRoute<{ id: number }>[] = [];
