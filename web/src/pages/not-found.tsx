import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Page } from '../components/page.tsx';

export function NotFoundPage(): ReactNode {
  return (
    <Page title="There is no such page">
      <Link className="button" href="/">
        Go home
      </Link>
    </Page>
  );
}
