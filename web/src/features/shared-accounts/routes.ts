import { lazy } from 'react';
import type { PageRoute } from '../../app/routes.tsx';

export const SHARED_ACCOUNTS_ROUTES: PageRoute<{ id: number }>[] = [
  { path: '/app/shared', page: lazy(() => import('./list-page.tsx')) },
  { path: '/app/shared/:accountID', page: lazy(() => import('./account-page.tsx')) },
];
