import type { ReactNode } from 'react';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { Empty } from '../../ui/display/empty.tsx';

export function NoAccessPage(): ReactNode {
  const { me } = useSession();
  return me.role ? (
    <Page title={t('For organisers only')}>
      <Empty icon="private" action={{ href: '/app/admin', label: t('Go to the reports') }}>
        {t('You are a moderator. You can see the members and handle reports.')}
      </Empty>
    </Page>
  ) : (
    <Page title={t('For staff only')}>
      <Empty icon="private" action={{ href: '/', label: t('Go home') }}>
        {t(
          'The console is for the people who run this site. Your account is not an organiser or a moderator.',
        )}
      </Empty>
    </Page>
  );
}
