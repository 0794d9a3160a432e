import type { ReactNode } from 'react';
import type { Study } from '../../../../../src/client/index.ts';
import { formatDate } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { useDownload } from '../../../parts/use-download.ts';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { studies } from './queries.ts';

export function KeyCard({ study: { id, dateKeyDestroyed } }: { study: Study }): ReactNode {
  const download = useDownload(() => withReauthentication(() => studies.downloadKey(id)));
  const destruction = useAction({
    send: () => withReauthentication(() => studies.destroyKey(id)),
    tookEffect: async () => (await studies.getStudy(id)).dateKeyDestroyed !== null,
    success: () => t('The key is destroyed, and the study is closed. Delete any copies that you downloaded.'),
  });
  const isKept = dateKeyDestroyed === null;
  return (
    <>
      <h2>{t('The key')}</h2>
      <section className="card stack" aria-label={t('The key')}>
        <p>
          {isKept
            ? t(
                'It gives the recruiting id and the completion code behind each pseudonym. Destroy it once everyone has their reward.',
              )
            : t('The key from pseudonyms to recruiting ids was destroyed on {date}.', {
                date: formatDate(dateKeyDestroyed),
              })}
        </p>
        <Outcome of={download} />
        <Outcome of={destruction} />
        {isKept && (
          <div className="actions">
            <ConfirmButton
              look="quiet"
              question={t('Download the key?')}
              consequence={t(
                'With it, the data can be traced to people. Keep it apart from the data. The staff log records this download.',
              )}
              disabled={download.isBusy}
              onConfirm={() => {
                destruction.clear();
                download.run();
              }}
            >
              {t('Download the key')}
            </ConfirmButton>
            <ConfirmButton
              look="danger"
              question={t('Destroy the key for good?')}
              consequence={t(
                "Every recruiting id is erased, and the study closes for good. The results and the data stay, and the site still knows each pseudonym's account. This cannot be undone.",
              )}
              disabled={destruction.isBusy}
              onConfirm={() => {
                download.clear();
                destruction.run();
              }}
            >
              {t('Destroy the key')}
            </ConfirmButton>
          </div>
        )}
      </section>
    </>
  );
}
