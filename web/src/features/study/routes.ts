import { onDemand } from '../../lib/language/on-demand.ts';

/** Each of these is for someone who is signed in, and for someone who is not. */
export const STUDY_ROUTES = [
  { path: '/app/study', page: onDemand(() => import('./own-page.tsx')) },
  { path: '/app/study/:code', page: onDemand(() => import('./joining/link-page.tsx')) },
];
