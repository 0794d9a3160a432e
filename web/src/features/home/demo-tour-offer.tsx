import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { tessera } from '../../api/client.ts';
import { useSession } from '../../api/session.ts';
import { DemoNotice } from '../../layout/demo-notice.tsx';
import { t } from '../../lib/language/messages.ts';
import { ActionButton } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';

export function DemoTourOffer(): ReactNode {
  const { me } = useSession();
  const [, navigate] = useLocation();
  const tour = useAction({
    send: () => tessera.startDemoTour(),
    tookEffect: async () => me.role !== undefined || (await tessera.getSite()).touring === true,
    onDone: () => navigate('/app/admin'),
  });
  return (
    <section className="notice stack" aria-label={t('The demo')}>
      <DemoNotice />
      <ActionButton action={tour}>{t('Look at the console')}</ActionButton>
    </section>
  );
}
