import type { PageRoute } from '../../app/routes.tsx';
import { onDemand } from '../../lib/language/on-demand.ts';

export const SHARED_ACCOUNTS_ROUTES: PageRoute<{ id: number }>[] = [
  { path: '/app/shared', page: onDemand(() => import('./list-page.tsx')) },
  { path: '/app/shared/:accountID', page: onDemand(() => import('./account-page.tsx')) },
];
