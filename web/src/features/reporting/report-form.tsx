import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Link } from 'wouter';
import type { Comment, Item, NewReport, Person, Transaction } from '../../../../src/client/index.ts';
import { refreshEverything, tessera } from '../../api/client.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { Form, Outcome } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Field } from '../../ui/controls/field.tsx';
import { otherPartyOf, reverserOf } from '../transactions/parties.ts';

export type Reported =
  { transaction: Transaction } | { comment: Comment } | { person: Person } | { item: Item };

function idsOf(reported: Reported): NewReport {
  if ('transaction' in reported) return { transactionID: reported.transaction.id };
  if ('item' in reported) return { itemID: reported.item.id };
  return 'comment' in reported ? { commentID: reported.comment.id } : { userID: reported.person.id };
}

function consequenceOf(reported: Reported, viewerId: number): string {
  if ('person' in reported) return t('Staff will look at this name, and can remove it.');
  if ('item' in reported) return t('Staff will look at this item, and can remove it.');
  if ('comment' in reported)
    return t('Staff will see this comment and who wrote it, but not the payment. They can remove it.');
  const { transaction } = reported;
  const seen = otherPartyOf(transaction, viewerId)
    ? t('Staff will see its note, its amount and its two people, for good.')
    : t('Staff will see its note and its two people, for good. Your report does not show them the amount.');
  // A reversal is never marked as reported.
  return reverserOf(transaction) ? seen : `${seen} ${t('Both people will see that it was reported.')}`;
}

export function ReportForm({ reported, onCancel }: { reported: Reported; onCancel(): void }): ReactNode {
  const { me } = useSession();
  const [reason, setReason] = useState('');
  const report = useAction({
    send: () => tessera.report({ ...idsOf(reported), reason }),
    // Members cannot read their reports.
    tookEffect: null,
    ifReplyLost: t('The report may have arrived. Sending it again is safe, since staff get it only once.'),
    refresh: refreshEverything,
    success: () => (
      <>
        {t('Your report was sent to the staff.')}{' '}
        {me.role && <Link href="/app/admin/reports">{t('Go to Reports')}</Link>}
      </>
    ),
  });
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    frame.current?.scrollIntoView({ block: 'nearest' });
  }, []);
  const isSent = report.notice?.tone === 'success';
  return (
    <div ref={frame} className="stack">
      {/* The message's region must be there before its text, or screen readers ignore it. */}
      <Outcome of={{ notice: isSent ? report.notice : undefined }} />
      {!isSent && (
        <Form action={report} submit={t('Send report')} onSubmit={report.run} onCancel={onCancel}>
          <p>
            {consequenceOf(reported, me.id)} {t('Only staff will see who reported it, and why.')}
          </p>
          <Field
            label={t('Reason (optional)')}
            dir="auto"
            autoComplete="off"
            readOnly={report.isBusy}
            value={reason}
            onChange={(event) => setReason(event.target.value)}
          />
        </Form>
      )}
    </div>
  );
}
