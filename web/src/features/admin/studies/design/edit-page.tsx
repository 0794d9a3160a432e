import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useRef } from 'react';
import type { Study, StudyChanges } from '../../../../../../src/client/index.ts';
import { useSession } from '../../../../api/session.ts';
import { Page } from '../../../../layout/page.tsx';
import { t } from '../../../../lib/language/messages.ts';
import { Loaded } from '../../../../parts/loaded.tsx';
import { studies, studyQuery } from '../queries.ts';
import { pathOf } from '../wording.ts';
import { DesignForm } from './design-form.tsx';
import { draftOf } from './draft.ts';
import { changesFrom, toDesign } from './to-design.ts';

const isEmpty = (changes: StudyChanges): boolean => Object.keys(changes).length === 0;

export default function EditStudyPage({ id }: { id: number }): ReactNode {
  const session = useSession();
  const query = useQuery(studyQuery(session.me, id));
  const sent = useRef<StudyChanges>({});
  // By way of the form, so that a default which the server has filled in does not count as a change.
  const designOf = (study: Study) => toDesign(draftOf(study, session), session);
  return (
    <Page title={t('Edit the study')} parent={pathOf(id)}>
      <Loaded query={query}>
        {(study) => (
          <DesignForm
            // Not translated: it is a key in storage.
            draftName={`study ${id}`}
            start={draftOf(study, session)}
            study={study}
            submit={t('Save')}
            saving={{
              async send(design) {
                sent.current = changesFrom(designOf(study), design);
                return isEmpty(sent.current) ? study : studies.updateStudy(id, sent.current);
              },
              tookEffect: async () =>
                isEmpty(changesFrom(designOf(await studies.getStudy(id)), sent.current)),
            }}
          />
        )}
      </Loaded>
    </Page>
  );
}
