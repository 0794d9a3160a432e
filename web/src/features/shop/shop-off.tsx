import type { ReactNode } from 'react';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { Empty } from '../../ui/display/empty.tsx';

export function IfShopIsOn({ children }: { children: ReactNode }): ReactNode {
  if (useSession().site.shop) return children;
  return (
    <Empty icon="shop" action={{ href: '/app/orders', label: t('See your orders') }}>
      {t('The shop is turned off on this site.')}
    </Empty>
  );
}
