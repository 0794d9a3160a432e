import type { ReactNode } from 'react';
import { Page } from '../layout/page.tsx';
import { t } from '../lib/language/messages.ts';
import { Empty } from '../ui/display/empty.tsx';

export function NotFoundPage(): ReactNode {
  return (
    <Page title={t('There is no such page')}>
      <Empty icon="search" action={{ href: '/', label: t('Go home') }}>
        {t('The link may be mistyped or cut short.')}
      </Empty>
    </Page>
  );
}
