import type { ReactNode } from 'react';
import type { Report, ReportVerdict } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { ConfirmButton } from '../../../ui/controls/confirm-button.tsx';
import { isOrganiser } from '../access.ts';
import { admin } from '../queries.ts';
import { textOf } from './reported-text.ts';

const STATUS_AFTER = { hide: 'hidden', dismiss: 'dismissed' } as const;

const HIDING: Record<Report['kind'], { noun: string; consequence: string }> = {
  transaction: {
    noun: 'note',
    consequence: 'The note is erased for good, except in a signed receipt. No money moves.',
  },
  comment: { noun: 'comment', consequence: 'The comment is erased for good.' },
  profile: {
    noun: 'name',
    consequence: 'Their name is cleared for good. Their username stays, and they can choose a new name.',
  },
  item: {
    noun: 'item',
    consequence:
      'It leaves the shop, and its text is erased for good, also in its orders and their notes. No money moves.',
  },
};

/** A dismissed report's text can still be hidden. */
export function Verdicts({ report }: { report: Report }): ReactNode {
  const { me } = useSession();
  const { id, kind, status, author } = report;
  const { noun, consequence } = HIDING[kind];
  const handle = useAction({
    send: (action: ReportVerdict['action']) => admin.handleReport(id, action),
    async tookEffect(action) {
      const [found] = (await admin.listReports({ status: 'handled', lastReportID: id + 1, limit: 1 }))
        .reports;
      return found?.id === id && found.status === STATUS_AFTER[action];
    },
    success: (_report, action) => (action === 'hide' ? `The ${noun} is hidden.` : 'The report is dismissed.'),
  });
  if (author.id === me.id && !isOrganiser(me))
    return status === 'open' && <small>This is about you, so someone else must handle it.</small>;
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
              question={
                <>
                  Hide this {noun} of <Username person={author} />?
                </>
              }
              consequence={`${consequence} They are told who hid it, but not who reported it.`}
              disabled={handle.isBusy}
              onConfirm={() => handle.run('hide')}
            >
              Hide
            </ConfirmButton>
          )}
          {status === 'open' && (
            <Button isGuarded look="quiet" disabled={handle.isBusy} onClick={() => handle.run('dismiss')}>
              Dismiss
            </Button>
          )}
        </div>
      )}
    </>
  );
}
