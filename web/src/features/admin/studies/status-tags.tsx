import type { ReactNode } from 'react';
import type { Study } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { statusOf } from './wording.ts';

const STATUSES = {
  open: t('Open', { context: 'status of a study' }),
  full: t('Full', { context: 'status of a study' }),
  closed: t('Closed', { context: 'status of a study' }),
};

export function StatusTags({ study }: { study: Study }): ReactNode {
  const { arms, joinedCount, capacity } = study;
  const status = statusOf(study);
  return (
    <p className="tags">
      <span data-accent={status === 'open' || undefined}>{STATUSES[status]}</span>
      <span>{t('{count, plural, one {# arm} other {# arms}}', { count: arms.length })}</span>
      <span>
        {capacity === null
          ? t('{count, plural, other {# joined}}', { count: joinedCount })
          : t('{count, plural, other {# of {capacity, number} joined}}', { count: joinedCount, capacity })}
      </span>
    </p>
  );
}
