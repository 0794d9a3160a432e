import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { DataDownloads } from './data-downloads.tsx';
import { KeyCard } from './key-card.tsx';
import { studyQuery } from './queries.ts';
import { Recruiting } from './recruiting.tsx';
import { ConfederateReports } from './results/confederate-reports.tsx';
import { Results } from './results/results.tsx';
import { StatusTags } from './status-tags.tsx';
import { StudyDeletion } from './study-deletion.tsx';
import { copyPathOf, pathOf, STUDIES_PATH } from './wording.ts';
import './studies.css';
import { t } from '../../../lib/language/messages.ts';

export default function StudyPage({ id }: { id: number }): ReactNode {
  const query = useQuery(studyQuery(useSession().me, id));
  const name = query.data?.name;
  return (
    <Page title={name ?? t('Study')} heading={name && <UserText>{name}</UserText>} parent={STUDIES_PATH}>
      <Loaded query={query}>
        {(study) => (
          <>
            <StatusTags study={study} />
            <div className="actions">
              <Link className="button" href={pathOf(id, '/preview')}>
                {t('Preview')}
              </Link>
              <Link className="button" href={pathOf(id, '/edit')}>
                {t('Edit')}
              </Link>
              <Link className="button" href={copyPathOf(id)}>
                {t('Copy this study')}
              </Link>
            </div>
            <Recruiting study={study} />
            <Results study={study} />
            {study.confederates.length > 0 && <ConfederateReports studyId={id} />}
            <DataDownloads studyId={id} />
            <KeyCard study={study} />
            <StudyDeletion study={study} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
