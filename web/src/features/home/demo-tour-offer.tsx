import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { transportOf } from '../../../../src/client/accounts-client.ts';
import { tessera } from '../../api/client.ts';
import { useSession } from '../../api/session.ts';
import { DemoNotice } from '../../layout/demo-notice.tsx';
import { ActionButton } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';

export function DemoTourOffer(): ReactNode {
  const { me } = useSession();
  const [, navigate] = useLocation();
  const tour = useAction({
    // Only the demo has this route, so the client has no call for it.
    send: () => transportOf(tessera).send('PUT', '/demo/tour'),
    tookEffect: async () => me.role !== undefined || (await tessera.getSite()).touring === true,
    onDone: () => navigate('/app/admin'),
  });
  return (
    <section className="notice stack" aria-label="The demo">
      <DemoNotice />
      <ActionButton action={tour}>Look at the console</ActionButton>
    </section>
  );
}
