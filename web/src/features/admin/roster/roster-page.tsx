import { type ReactNode, useState } from 'react';
import type { Card, RosterEntry } from '../../../../../src/client/index.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { Checkbox } from '../../../ui/controls/checkbox.tsx';
import { Message } from '../../../ui/display/message.tsx';
import { CardSheet } from '../invites/card-sheet.tsx';
import { ClosedCaution } from '../invites/closed-caution.tsx';
import { Review } from './review.tsx';
import { SourceForm } from './source-form.tsx';
import { usePreview } from './use-preview.ts';
import './roster.css';

const PARENT = '/app/admin/invites';

export function RosterPage(): ReactNode {
  const [text, setText] = useState('');
  const [imported, setImported] = useState<RosterEntry[]>();
  const preview = usePreview();
  const { input, answer } = preview;

  function startAgain(): void {
    setText('');
    setImported(undefined);
    preview.discard();
  }

  if (imported) return <ImportedPage people={imported} onDone={startAgain} />;
  if (input && answer) {
    return (
      <Page key="review" title={t('Check the list')} parent={PARENT}>
        <Review preview={preview} input={input} answer={answer} onImported={setImported} />
      </Page>
    );
  }
  return (
    <Page
      title={t('Import a class list')}
      parent={PARENT}
      lead={t(
        'Each person gets a card to join with, which sets their name and group. You can check the list first.',
      )}
    >
      <ClosedCaution />
      <SourceForm reading={preview.reading} text={text} onType={setText} onChoose={preview.start} />
    </Page>
  );
}

function ImportedPage({ people, onDone }: { people: RosterEntry[]; onDone(): void }): ReactNode {
  const [isOnlyNew, setIsOnlyNew] = useState(false);
  const all = people.flatMap(toCard);
  const fresh = people.filter(({ status }) => status !== 'invited').flatMap(toCard);
  return (
    <Page title={t('Print cards')} parent={PARENT}>
      <Message tone="success">
        {all.length > 0
          ? t('The list is imported. You can print its cards now, or later under Invites.')
          : t('Everyone on this list has joined, so there is no card to print.')}
      </Message>
      <ClosedCaution />
      {fresh.length > 0 && fresh.length < all.length && (
        <Checkbox label={t('Only the new cards')} isChecked={isOnlyNew} onChange={setIsOnlyNew} />
      )}
      {all.length > 0 && <CardSheet cards={isOnlyNew ? fresh : all} />}
      <Button onClick={onDone}>{t('Import another list')}</Button>
    </Page>
  );
}

function toCard({ inviteID, invite, link = null, dateExpires, ...person }: RosterEntry): Card[] {
  return inviteID && invite && dateExpires
    ? [{ ...person, id: inviteID, code: invite, link, dateExpires }]
    : [];
}
