import { lazy } from 'react';

/** Each of these is for someone who is signed in, and for someone who is not. */
export const STUDY_ROUTES = [
  { path: '/app/study', page: lazy(() => import('./own-page.tsx')) },
  { path: '/app/study/:code', page: lazy(() => import('./joining/link-page.tsx')) },
];
