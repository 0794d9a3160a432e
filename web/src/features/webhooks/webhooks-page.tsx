import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { type CreatedWebhook, WEBHOOK_LIMITS, type WebhookPage } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Loaded } from '../../parts/loaded.tsx';
import { Button } from '../../ui/controls/button.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { List } from '../../ui/display/list.tsx';
import { Message } from '../../ui/display/message.tsx';
import { AccountSection } from '../account/section.tsx';
import { NewSecret } from '../tokens/new-secret.tsx';
import { webhooksQuery } from './queries.ts';
import { WebhookForm } from './webhook-form.tsx';
import { WebhookRow } from './webhook-row.tsx';
import './webhooks.css';

export default function WebhooksPage(): ReactNode {
  const query = useQuery(webhooksQuery(useSession().me.id));
  return (
    <AccountSection
      title={t('Webhooks')}
      lead={t('A webhook sends each of this account’s notifications to a program, such as a bot.')}
    >
      <Loaded query={query}>{(page) => <Webhooks {...page} />}</Loaded>
    </AccountSection>
  );
}

function Webhooks({ webhooks, allowed }: WebhookPage): ReactNode {
  const [step, setStep] = useState<'form' | 'lost' | CreatedWebhook>();
  const close = (): void => setStep(undefined);
  return (
    <>
      <Message tone="doubt">
        {step === 'lost' &&
          t('The webhook was added, but its secret did not reach this page. Remove it, and add it again.')}
      </Message>
      {typeof step === 'object' && (
        <NewSecret text={step.secret} onDone={close}>
          {rich(
            '<strong>Copy this secret now: it is shown only once.</strong> Your program needs it to check that a delivery comes from this site.',
          )}
        </NewSecret>
      )}
      {step === 'form' && (
        <WebhookForm knownIds={webhooks.map(({ id }) => id)} onAdded={setStep} onCancel={close} />
      )}
      {(!step || step === 'lost') && (
        <Offer isAllowed={allowed} count={webhooks.length} onAdd={() => setStep('form')} />
      )}
      {webhooks.length > 0 && (
        <List label={t('Webhooks')} items={webhooks}>
          {(webhook) => <WebhookRow webhook={webhook} mayTest={allowed} />}
        </List>
      )}
      {webhooks.length === 0 && allowed && <Empty icon="send">{t('You have no webhooks.')}</Empty>}
    </>
  );
}

function Offer({ isAllowed, count, onAdd }: { isAllowed: boolean; count: number; onAdd(): void }): ReactNode {
  const { site } = useSession();
  if (!isAllowed)
    return (
      <p className="card">
        {site.webhooks === 'off'
          ? t('This site has no webhooks.')
          : t('Only organisers can have webhooks here.')}
      </p>
    );
  if (count < WEBHOOK_LIMITS.perAccount) return <Button onClick={onAdd}>{t('Add a webhook')}</Button>;
  return (
    <p className="card">
      {t(
        'An account can have at most {most, plural, one {# webhook} other {# webhooks}}. Remove one first.',
        {
          most: WEBHOOK_LIMITS.perAccount,
        },
      )}
    </p>
  );
}
