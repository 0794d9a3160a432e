// Every page of the app, by its address. The browser tests read these tables, and visit and try each page in them.
// Only home and the ways in are loaded at once, since the first page must stay within 150 KB in every language.

import type { ComponentType } from 'react';
import type { Site } from '../../../src/client/index.ts';
import { PRIVACY_SECTIONS, SECURITY_SECTIONS, WEBHOOKS_SECTION } from '../features/account/sections.ts';
import { HomePage } from '../features/home/home-page.tsx';
import { SHARED_ACCOUNTS_ROUTES } from '../features/shared-accounts/routes.ts';
import { SHOP_ROUTES } from '../features/shop/routes.ts';
import { SignInPage } from '../features/sign-in/sign-in-page.tsx';
import { SignUpPage } from '../features/sign-in/sign-up-page.tsx';
import { WelcomePage } from '../features/sign-in/welcome-page.tsx';
import { STANDING_ORDERS_ROUTES } from '../features/standing-orders/routes.ts';
import { STUDY_ROUTES } from '../features/study/routes.ts';
import { onDemand, type Preloadable } from '../lib/language/on-demand.ts';

const PayPage = onDemand(async () => (await import('../features/pay/pay-page.tsx')).PayPage);
const SplitPage = onDemand(async () => (await import('../features/split/split-page.tsx')).SplitPage);
const RefundPage = onDemand(() => import('../features/transactions/refunds/refund-page.tsx'));

export interface PageRoute<Props> {
  /** It may hold one id, named for what it identifies, as in `:personID`. The page gets that as `id`. A `:code` is any text. */
  path: string;
  page: ComponentType<Props>;
  /** For a `page` that only wraps one which is loaded on demand: that one. */
  needs?: Preloadable;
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
  {
    path: '/recovery',
    page: onDemand(async () => (await import('../features/sign-in/recovery-pages.tsx')).RecoveryPage),
  },
  {
    path: '/app/admin/setup',
    page: onDemand(() => import('../features/admin/setup/signed-out-setup-page.tsx')),
  },
  ...STUDY_ROUTES,
];

export const SIGNED_IN_ROUTES: PageRoute<{ id: number }>[] = [
  { path: '/', page: HomePage },
  {
    path: '/app/search',
    page: onDemand(async () => (await import('../features/people/search-page.tsx')).SearchPage),
  },
  {
    path: '/app/people/:personID',
    page: onDemand(async () => (await import('../features/people/profile-page.tsx')).ProfilePage),
  },
  {
    path: '/app/people/:personID/friends',
    page: onDemand(async () => (await import('../features/people/friends-page.tsx')).FriendsPage),
  },
  {
    path: '/app/pay/:personID',
    page: ({ id }) => <PayPage id={id} action="pay" isConfirming={false} />,
    needs: PayPage,
  },
  {
    path: '/app/pay/:personID/confirm',
    page: ({ id }) => <PayPage id={id} action="pay" isConfirming />,
    needs: PayPage,
  },
  {
    path: '/app/request/:personID',
    page: ({ id }) => <PayPage id={id} action="request" isConfirming={false} />,
    needs: PayPage,
  },
  {
    path: '/app/request/:personID/confirm',
    page: ({ id }) => <PayPage id={id} action="request" isConfirming />,
    needs: PayPage,
  },
  { path: '/app/split', page: () => <SplitPage isConfirming={false} />, needs: SplitPage },
  { path: '/app/split/confirm', page: () => <SplitPage isConfirming />, needs: SplitPage },
  { path: '/app/splits', page: onDemand(() => import('../features/split/list-page.tsx')) },
  { path: '/app/splits/:splitID', page: onDemand(() => import('../features/split/kept-split-page.tsx')) },
  {
    path: '/app/requests',
    page: onDemand(async () => (await import('../features/requests/requests-page.tsx')).RequestsPage),
  },
  {
    path: '/app/activity',
    page: onDemand(async () => (await import('../features/activity/activity-page.tsx')).ActivityPage),
  },
  {
    path: '/app/transactions/:transactionID',
    page: onDemand(
      async () => (await import('../features/transactions/transaction-page.tsx')).TransactionPage,
    ),
  },
  { path: '/app/transactions/:paymentID/refund', page: RefundPage },
  { path: '/app/transactions/:paymentID/refund/confirm', page: RefundPage },
  {
    path: '/app/wallet',
    page: onDemand(async () => (await import('../features/wallet/wallet-page.tsx')).WalletPage),
  },
  { path: '/app/code', page: onDemand(() => import('../features/pay-links/code-page.tsx')) },
  {
    path: '/app/account',
    page: onDemand(async () => (await import('../features/account/account-page.tsx')).AccountPage),
  },
  ...SHOP_ROUTES,
  ...STANDING_ORDERS_ROUTES,
  ...SHARED_ACCOUNTS_ROUTES,
  ...STUDY_ROUTES,
  ...PRIVACY_SECTIONS,
  ...SECURITY_SECTIONS,
  WEBHOOKS_SECTION,
];
