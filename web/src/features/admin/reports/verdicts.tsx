import type { ReactNode } from 'react';
import type { Report, ReportVerdict } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { isOrganiser } from '../access.ts';
import { admin } from '../queries.ts';
import { textOf } from './reported-text.ts';

const STATUS_AFTER = { hide: 'hidden', dismiss: 'dismissed' } as const;

interface Hiding {
  question(author: ReactNode): ReactNode;
  consequence: string;
  done: string;
}

const HIDING: Record<Report['kind'], Hiding> = {
  transaction: {
    question: (author) => rich('Hide this note of {author}?', { author }),
    consequence: t('The note is erased for good, except in a signed receipt. No money moves.'),
    done: t('The note is hidden.'),
  },
  comment: {
    question: (author) => rich('Hide this comment of {author}?', { author }),
    consequence: t('The comment is erased for good.'),
    done: t('The comment is hidden.'),
  },
  profile: {
    question: (author) => rich('Hide this name of {author}?', { author }),
    consequence: t('Their name is cleared for good. Their username stays, and they can choose a new name.'),
    done: t('The name is hidden.'),
  },
  item: {
    question: (author) => rich('Hide this item of {author}?', { author }),
    consequence: t(
      'It leaves the shop, and its text is erased for good, also in its orders and their notes. No money moves.',
    ),
    done: t('The item is hidden.'),
  },
};

/** A dismissed report's text can still be hidden. */
export function Verdicts({ report }: { report: Report }): ReactNode {
  const { me } = useSession();
  const { id, kind, status, author } = report;
  const { question, consequence, done } = HIDING[kind];
  const handle = useAction({
    send: (action: ReportVerdict['action']) => admin.handleReport(id, action),
    async tookEffect(action) {
      const [found] = (await admin.listReports({ status: 'handled', lastReportID: id + 1, limit: 1 }))
        .reports;
      return found?.id === id && found.status === STATUS_AFTER[action];
    },
    success: (_report, action) => (action === 'hide' ? done : t('The report is dismissed.')),
  });
  if (author.id === me.id && !isOrganiser(me))
    return status === 'open' && <small>{t('This is about you, so someone else must handle it.')}</small>;
  // An item's name lives on in its orders, also after its seller has left.
  const hasText = report.item ? report.item.status !== 'hidden' : textOf(report) !== undefined;
  const mayHide = status !== 'hidden' && hasText;
  return (
    <>
      <Outcome of={handle} />
      {(mayHide || status === 'open') && (
        <div className="actions compact">
          {mayHide && (
            <ConfirmButton
              question={question(<Username person={author} />)}
              consequence={`${consequence} ${t('They are told who hid it, but not who reported it.')}`}
              disabled={handle.isBusy}
              onConfirm={() => handle.run('hide')}
            >
              {t('Hide', { context: 'erase a reported text' })}
            </ConfirmButton>
          )}
          {status === 'open' && (
            <Button isGuarded look="quiet" disabled={handle.isBusy} onClick={() => handle.run('dismiss')}>
              {t('Dismiss', { context: 'reject a report' })}
            </Button>
          )}
        </div>
      )}
    </>
  );
}
