import type { ReactNode } from 'react';
import type { Study } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { CopyButton } from '../../../ui/controls/copy-button.tsx';
import { Field } from '../../../ui/controls/field.tsx';
import { QrCode } from '../../../ui/display/qr-code.tsx';
import { SignUpCaution } from './cautions.tsx';
import { Fold } from './fold.tsx';
import { studies } from './queries.ts';
import { statusOf } from './wording.ts';

const SAMPLE_ID_QUERY = '?id=k7Qm2xVd9p';

/** The study's link, and whether it admits people. */
export function Recruiting({ study }: { study: Study }): ReactNode {
  const { id, open, dateKeyDestroyed } = study;
  const opening = useAction({
    send: (wanted: boolean) => studies.updateStudy(id, { open: wanted }),
    tookEffect: async (wanted) => (await studies.getStudy(id)).open === wanted,
  });
  return (
    <>
      <h2>{t('Invite participants')}</h2>
      <section className="card stack" aria-label={t('Invite participants')}>
        {open ? (
          <StudyLink study={study} />
        ) : (
          <p>
            {t(
              'This study is closed, so nobody new can join. Those who have joined can go on, and are still recorded.',
            )}
          </p>
        )}
        <Outcome of={opening} />
        {dateKeyDestroyed === null && (
          <Button look="quiet" isGuarded disabled={opening.isBusy} onClick={() => opening.run(!open)}>
            {open ? t('Close the study') : t('Open the study')}
          </Button>
        )}
      </section>
    </>
  );
}

function StudyLink({ study }: { study: Study }): ReactNode {
  // The server gives only a path if it knows no web address of its own.
  const link = new URL(study.link, location.origin).href;
  return (
    <>
      <SignUpCaution />
      {statusOf(study) === 'full' && <p>{t('This study is full. Edit it to raise its capacity.')}</p>}
      <Field
        label={t('Link')}
        hint={t('Whoever consents there is counted, even you. To look first, use the preview.')}
        readOnly
        value={link}
        onFocus={(event) => event.target.select()}
      />
      <CopyButton text={link} label={t('Copy the link')} />
      <Fold title={t('QR code')}>
        <div className="portrait">
          <QrCode text={link} />
        </div>
      </Fold>
      <Fold title={t('Add a recruiting id')}>
        <p>
          {t(
            "To know whom to reward, end each person's link with their id. Make it hard to guess, since whoever knows it can join in their place:",
          )}
        </p>
        <code translate="no">{link + SAMPLE_ID_QUERY}</code>
        <p>
          {rich(
            'Prolific and Mechanical Turk can add theirs, as <name>PROLIFIC_PID</name> and <name>workerId</name>. The same id always gets the same arm. The ids are only in the key, and never in the data.',
            { name: (text) => <code translate="no">{text}</code> },
          )}
        </p>
      </Fold>
    </>
  );
}
