import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { formatDate } from '../../../lib/dates.ts';
import { QueryList } from '../../../parts/query-list.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { SignUpCaution } from './cautions.tsx';
import { studiesQuery } from './queries.ts';
import { StatusTags } from './status-tags.tsx';
import { pathOf, STUDIES_PATH } from './wording.ts';
import './studies.css';
import { t } from '../../../lib/language/messages.ts';

export default function StudiesPage(): ReactNode {
  const query = useInfiniteQuery(studiesQuery(useSession().me));
  return (
    <Page title={t('Studies')} lead={t('Experiments on how people use passkeys.')}>
      {Boolean(query.data?.length) && <SignUpCaution />}
      <Link className="button primary" href={`${STUDIES_PATH}/new`}>
        {t('New study')}
      </Link>
      <QueryList
        query={query}
        label={t('Studies')}
        whenEmpty={
          <Empty icon="key">
            {t(
              'There are no studies yet. A study gives you one link. People who open it and consent are put into arms at random, and you compare how the arms fare.',
            )}
          </Empty>
        }
      >
        {(study) => (
          <div className="study-row">
            <Link href={pathOf(study.id)}>
              <UserText>{study.name}</UserText>
            </Link>
            <small>{t('Created {date}', { date: formatDate(study.dateCreated) })}</small>
            <StatusTags study={study} />
          </div>
        )}
      </QueryList>
    </Page>
  );
}
