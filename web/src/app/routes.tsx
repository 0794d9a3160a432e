// Every page of the app, by its address. The browser tests read these tables, and visit and try each page in them.

import type { ComponentType } from 'react';
import type { Site } from '../../../src/client/index.ts';
import { AccountPage } from '../features/account/account-page.tsx';
import { PRIVACY_SECTIONS, SECURITY_SECTIONS } from '../features/account/sections.ts';
import { ActivityPage } from '../features/activity/activity-page.tsx';
import { HomePage } from '../features/home/home-page.tsx';
import { PayPage } from '../features/pay/pay-page.tsx';
import { FriendsPage } from '../features/people/friends-page.tsx';
import { ProfilePage } from '../features/people/profile-page.tsx';
import { SearchPage } from '../features/people/search-page.tsx';
import { RequestsPage } from '../features/requests/requests-page.tsx';
import { SHARED_ACCOUNTS_ROUTES } from '../features/shared-accounts/routes.ts';
import { SHOP_ROUTES } from '../features/shop/routes.ts';
import { RecoveryPage } from '../features/sign-in/recovery-pages.tsx';
import { SignInPage } from '../features/sign-in/sign-in-page.tsx';
import { SignUpPage } from '../features/sign-in/sign-up-page.tsx';
import { WelcomePage } from '../features/sign-in/welcome-page.tsx';
import { SplitPage } from '../features/split/split-page.tsx';
import { STANDING_ORDERS_ROUTES } from '../features/standing-orders/routes.ts';
import { STUDY_ROUTES } from '../features/study/routes.ts';
import { TransactionPage } from '../features/transactions/transaction-page.tsx';
import { WalletPage } from '../features/wallet/wallet-page.tsx';
import { onDemand } from '../lib/language/on-demand.ts';

const RefundPage = onDemand(() => import('../features/transactions/refunds/refund-page.tsx'));

export interface PageRoute<Props> {
  /** It may hold one id, named for what it identifies, as in `:personID`. The page gets that as `id`. A `:code` is any text. */
  path: string;
  page: ComponentType<Props>;
}

/** For anyone, even while the API does not answer. */
export const TOOL_ROUTES: PageRoute<object>[] = [
  { path: '/docs', page: onDemand(() => import('../features/reference/page.tsx')) },
  { path: '/app/debugger', page: onDemand(() => import('../features/debugger/page.tsx')) },
];

export const SIGNED_OUT_ROUTES: PageRoute<{ site: Site }>[] = [
  { path: '/', page: WelcomePage },
  { path: '/login', page: SignInPage },
  { path: '/signup', page: SignUpPage },
  { path: '/recovery', page: RecoveryPage },
  {
    path: '/app/admin/setup',
    page: onDemand(() => import('../features/admin/setup/signed-out-setup-page.tsx')),
  },
  ...STUDY_ROUTES,
];

export const SIGNED_IN_ROUTES: PageRoute<{ id: number }>[] = [
  { path: '/', page: HomePage },
  { path: '/app/search', page: SearchPage },
  { path: '/app/people/:personID', page: ProfilePage },
  { path: '/app/people/:personID/friends', page: FriendsPage },
  { path: '/app/pay/:personID', page: ({ id }) => <PayPage id={id} action="pay" isConfirming={false} /> },
  { path: '/app/pay/:personID/confirm', page: ({ id }) => <PayPage id={id} action="pay" isConfirming /> },
  {
    path: '/app/request/:personID',
    page: ({ id }) => <PayPage id={id} action="request" isConfirming={false} />,
  },
  {
    path: '/app/request/:personID/confirm',
    page: ({ id }) => <PayPage id={id} action="request" isConfirming />,
  },
  { path: '/app/split', page: () => <SplitPage isConfirming={false} /> },
  { path: '/app/split/confirm', page: () => <SplitPage isConfirming /> },
  { path: '/app/splits', page: onDemand(() => import('../features/split/list-page.tsx')) },
  { path: '/app/splits/:splitID', page: onDemand(() => import('../features/split/kept-split-page.tsx')) },
  { path: '/app/requests', page: RequestsPage },
  { path: '/app/activity', page: ActivityPage },
  { path: '/app/transactions/:transactionID', page: TransactionPage },
  { path: '/app/transactions/:paymentID/refund', page: RefundPage },
  { path: '/app/transactions/:paymentID/refund/confirm', page: RefundPage },
  { path: '/app/wallet', page: WalletPage },
  { path: '/app/code', page: onDemand(() => import('../features/pay-links/code-page.tsx')) },
  { path: '/app/account', page: AccountPage },
  ...SHOP_ROUTES,
  ...STANDING_ORDERS_ROUTES,
  ...SHARED_ACCOUNTS_ROUTES,
  ...STUDY_ROUTES,
  ...PRIVACY_SECTIONS,
  ...SECURITY_SECTIONS,
];
