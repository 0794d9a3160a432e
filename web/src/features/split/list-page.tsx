import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { KeptSplit } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { Amount } from '../../parts/amount.tsx';
import { IfMay } from '../../parts/if-may.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { Age } from '../../ui/display/age.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { noteOf } from '../transactions/note.tsx';
import { Progress } from './progress.tsx';
import { splitsQuery } from './queries.ts';
import './split.css';
import { t } from '../../lib/language/messages.ts';

export default function SplitListPage(): ReactNode {
  return (
    <Page title={t('Splits')} parent="/app/account">
      <IfMay to="request">
        <Link className="button" href="/app/split">
          {t('Split a bill')}
        </Link>
      </IfMay>
      <QueryList
        query={useInfiniteQuery(splitsQuery(useSession().me.id))}
        label={t('Splits')}
        whenEmpty={
          <Empty icon="receive">{t('The bills that you split will show here, with who has paid.')}</Empty>
        }
      >
        {(split) => <SplitRow split={split} />}
      </QueryList>
    </Page>
  );
}

function SplitRow({ split }: { split: KeptSplit }): ReactNode {
  return (
    <Link className="split-row" href={`/app/splits/${split.id}`}>
      <span className="note" dir="auto">
        {noteOf(split)}
      </span>
      <Amount of={split.amount} />
      <small className="details">
        <Age of={split.dateCreated} />
        <Progress split={split} />
      </small>
    </Link>
  );
}
