import type { ReactNode } from 'react';
import type { Study } from '../../../../../src/client/index.ts';
import { countOf } from '../counts.ts';
import { statusOf } from './wording.ts';

export function StatusTags({ study }: { study: Study }): ReactNode {
  const { arms, joinedCount, capacity } = study;
  const status = statusOf(study);
  return (
    <p className="tags">
      <span data-accent={status === 'Open' || undefined}>{status}</span>
      <span>{countOf(arms.length, 'arm')}</span>
      <span>
        {joinedCount.toLocaleString()}
        {capacity !== null && ` of ${capacity.toLocaleString()}`} joined
      </span>
    </p>
  );
}
