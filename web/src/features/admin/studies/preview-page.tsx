import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { type Study, surveyLinkOf } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { Select } from '../../../ui/controls/select.tsx';
import { Checklist } from '../../study/views/checklist.tsx';
import { Consent } from '../../study/views/consent.tsx';
import { Ending } from '../../study/views/ending.tsx';
import { SampleSignIn, SampleSignUp } from '../../study/views/sample-forms.tsx';
import { VerificationCaution } from './cautions.tsx';
import { SettingsSummary } from './design/summary.tsx';
import { studyQuery } from './queries.ts';
import { pathOf } from './wording.ts';
import './studies.css';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';

const SAMPLE_PSEUDONYM = 'PSAMPLE';

export default function PreviewPage({ id }: { id: number }): ReactNode {
  const query = useQuery(studyQuery(useSession().me, id));
  return (
    <Page
      title={t('Preview')}
      parent={pathOf(id)}
      lead={t('What a participant will see. Nothing here is recorded.')}
    >
      <Loaded query={query}>{(study) => <Screens study={study} />}</Loaded>
    </Page>
  );
}

function Screens({ study }: { study: Study }): ReactNode {
  const { arms, tasks, surveyURL } = study;
  const [chosen, setChosen] = useState('0');
  const settings = (arms[Number(chosen)] ?? arms[0])?.settings ?? {};
  const now = Date.now() / 1000;
  return (
    <>
      <section className="card stack" aria-label={t('The arm')}>
        <Select
          label={t('Arm', { context: 'of a study' })}
          options={arms.map(({ name }, place) => ({ value: String(place), label: name }))}
          value={chosen}
          onChange={setChosen}
        />
        <SettingsSummary settings={settings} />
        <VerificationCaution asked={settings.userVerification} />
        <small>
          {t(
            "Autofill and the passkey prompt are drawn by each participant's browser, so they are not shown here. To try them, join a copy of this study in a private window.",
          )}
        </small>
      </section>
      <div className="study-screens">
        <Screen title={t('Consent')}>
          <Consent name={study.name} text={study.consent} />
        </Screen>
        <Screen title={t('Sign-up')}>
          <SampleSignUp settings={settings} />
        </Screen>
        {tasks.length > 0 && (
          <Screen title={t('On the home page')}>
            <Checklist
              tasks={tasks.map(({ afterSeconds, ...task }) => ({
                ...task,
                opensAt: afterSeconds ? now + afterSeconds : undefined,
              }))}
            />
          </Screen>
        )}
        <Screen title={t('Signing in again')}>
          <SampleSignIn settings={settings} />
        </Screen>
        <Screen title={t('At the end')}>
          <Ending
            completionCode={study.completionCode ?? 'SAMPLE'}
            surveyURL={surveyURL && surveyLinkOf(surveyURL, SAMPLE_PSEUDONYM)}
            debriefing={study.debriefing}
          />
          {surveyURL && (
            <small>
              {rich('From here the survey gets the pseudonym {pseudonym}. Check that it stores it.', {
                pseudonym: <code translate="no">{SAMPLE_PSEUDONYM}</code>,
              })}
            </small>
          )}
        </Screen>
      </div>
    </>
  );
}

function Screen({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="stack">
      <h2>{title}</h2>
      <div className="card stack">{children}</div>
    </div>
  );
}
