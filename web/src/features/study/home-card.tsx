import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { t } from '../../lib/language/messages.ts';
import { Loaded } from '../../parts/loaded.tsx';
import { Progress } from './progress.tsx';
import { participationQuery } from './queries.ts';

export default function StudyCard({ participant }: { participant: string }): ReactNode {
  return (
    <div className="notice stack">
      <Loaded query={useQuery(participationQuery(participant))}>{(mine) => <Progress of={mine} />}</Loaded>
      <small>
        <Link href="/app/study">{t('What the study records, and how to withdraw')}</Link>
      </small>
    </div>
  );
}
