import type { PageRoute } from '../../app/routes.tsx';

export const SHARED_ACCOUNTS_ROUTES: PageRoute<{ id: number }>[] = [];
