import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import { type NewStudy, STUDY_LIMITS } from '../../../../../../src/client/index.ts';
import { useSession } from '../../../../api/session.ts';
import { Page } from '../../../../layout/page.tsx';
import { t } from '../../../../lib/language/messages.ts';
import { Loaded } from '../../../../parts/loaded.tsx';
import { studies, studyQuery } from '../queries.ts';
import { pathOf, STUDIES_PATH } from '../wording.ts';
import { DesignForm } from './design-form.tsx';
import { draftOf, FIRST_DRAFT } from './draft.ts';

const CREATING = {
  submit: t('Create the study'),
  saving: {
    send: (design: NewStudy) => studies.createStudy(design),
    tookEffect: null,
    ifReplyLost: t(
      'The study may have been created. Look in the list of studies first. This tab keeps your draft.',
    ),
  },
};

export default function NewStudyPage(): ReactNode {
  const originalId = Number(useSearchParams()[0].get('copy'));
  if (originalId) return <CopyPage key={originalId} originalId={originalId} />;
  return (
    <Page
      title={t('New study')}
      parent={STUDIES_PATH}
      lead={t(
        'This one compares two ways to sign in, and needs only a name. You can change all of it until someone joins.',
      )}
    >
      <DesignForm
        // Not translated: it is a key in storage.
        draftName="a new study"
        start={FIRST_DRAFT}
        {...CREATING}
      />
    </Page>
  );
}

function copyNameOf(name: string): string {
  const marked = `${name} (${t('copy', { context: 'noun' })})`;
  return marked.length > STUDY_LIMITS.nameCharacters ? name : marked;
}

function CopyPage({ originalId }: { originalId: number }): ReactNode {
  const session = useSession();
  const query = useQuery(studyQuery(session.me, originalId));
  return (
    <Page
      title={t('Copy a study')}
      parent={pathOf(originalId)}
      lead={t('The copy has its own link and seed, and starts with no participants.')}
    >
      <Loaded query={query}>
        {(original) => (
          <DesignForm
            // Not translated: it is a key in storage.
            draftName={`a copy of study ${originalId}`}
            start={{ ...draftOf(original, session), name: copyNameOf(original.name), seed: '' }}
            {...CREATING}
          />
        )}
      </Loaded>
    </Page>
  );
}
