import type { ReactNode } from 'react';
import { Empty } from '../components/empty.tsx';
import { Page } from '../components/page.tsx';

export function NotFoundPage(): ReactNode {
  return (
    <Page title="There is no such page">
      <Empty icon="search" wayOn={{ href: '/', label: 'Go home' }}>
        The link may be mistyped or cut short.
      </Empty>
    </Page>
  );
}
