import type { ReactNode } from 'react';
import type { WebhookDelivery } from '../../../../src/client/index.ts';
import { formatDateTime } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { Age } from '../../ui/display/age.tsx';

const STATUSES: Record<WebhookDelivery['status'], string> = {
  pending: t('Waiting', { context: 'delivery of a webhook' }),
  delivered: t('Delivered', { context: 'delivery of a webhook' }),
  failed: t('Failed', { context: 'delivery of a webhook' }),
};

const FAILURES: Record<NonNullable<WebhookDelivery['failure']>, (status: number) => string> = {
  refused: (status) => t('The receiver answered with status {status}.', { status }),
  unreachable: () => t('The receiver could not be reached, or did not answer in time.'),
  not_allowed: () => t('It was not sent, since this webhook was not allowed at that time.'),
  secret_changed: () => t('The site’s secret has changed. Remove this webhook, and add it again.'),
};

export function DeliveryRow({ delivery }: { delivery: WebhookDelivery }): ReactNode {
  const { type, status, failure, statusCode, attempts, dateCreated, dateNextAttempt } = delivery;
  return (
    <div className="entry-lines">
      <strong data-outcome={status === 'failed' ? 'failure' : undefined}>{STATUSES[status]}</strong>
      {failure && <span>{FAILURES[failure](statusCode ?? 0)}</span>}
      <small className="details">
        <code translate="no">{type}</code>
        <Age of={dateCreated} />
        {attempts > 1 && (
          <span>{t('{attempts, plural, one {# attempt} other {# attempts}}', { attempts })}</span>
        )}
      </small>
      {failure && dateNextAttempt !== null && (
        <small>{t('Next attempt: {date}', { date: formatDateTime(dateNextAttempt) })}</small>
      )}
    </div>
  );
}
