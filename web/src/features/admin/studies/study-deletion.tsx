import { type ReactNode, useState } from 'react';
import { Redirect } from 'wouter';
import type { Study } from '../../../../../src/client/index.ts';
import { isNotFound } from '../../../api/errors.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { showToast } from '../../../ui/display/toast.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { studies } from './queries.ts';
import { STUDIES_PATH } from './wording.ts';

export function StudyDeletion({ study: { id, name, joinedCount } }: { study: Study }): ReactNode {
  const [isDeleted, setIsDeleted] = useState(false);
  const deletion = useAction({
    send: () => withReauthentication(() => studies.deleteStudy(id)),
    tookEffect: () =>
      studies.getStudy(id).then(
        () => false,
        (error: unknown) => isNotFound(error) || Promise.reject(error),
      ),
    // This page has nothing left to read, and the list reads itself when it opens.
    refresh: async () => {},
    onDone() {
      setIsDeleted(true);
      showToast({ tone: 'success', text: t('The study is deleted.') });
    },
  });
  if (isDeleted) return <Redirect replace to={STUDIES_PATH} />;
  return (
    <>
      <h2>{t('Delete the study')}</h2>
      <section className="card stack" aria-label={t('Delete the study')}>
        <p>
          {t(
            'Its design and all that it has recorded are erased. The accounts of participants and confederates stay.',
          )}
        </p>
        <ActionButton
          action={deletion}
          look="danger"
          question={rich('Delete “{study}” for good?', { study: <UserText>{name}</UserText> })}
          consequence={
            <>
              {t('This cannot be undone, and its link stops working.')}{' '}
              {joinedCount > 0 &&
                t('{count, plural, one {# person} other {# people}} joined, so download the data first.', {
                  count: joinedCount,
                })}
            </>
          }
        >
          {t('Delete the study')}
        </ActionButton>
      </section>
    </>
  );
}
