import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import type { Card } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Select } from '../../../ui/controls/select.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { admin } from '../queries.ts';
import { CardSheet } from './card-sheet.tsx';
import { ClosedCaution } from './closed-caution.tsx';
import { cardGroupsQuery, cardsQuery } from './queries.ts';
import { countCards } from './wording.ts';

const MOST_CARDS_READ = 5000;

export function CardsPage(): ReactNode {
  const { me } = useSession();
  const [parameters, setParameters] = useSearchParams();
  const group = parameters.get('group') || undefined;
  const groups = useQuery(cardGroupsQuery(me));
  const open = useQuery(cardsQuery(me, group));
  return (
    <Page
      title="Print cards"
      parent="/app/admin/invites"
      lead="These are the cards of those who have not joined yet."
    >
      <ClosedCaution />
      <Loaded query={groups}>
        {(all) => {
          const named = all.flatMap(({ name, count }) =>
            name ? { value: name, label: `${name} (${count.toLocaleString()})` } : [],
          );
          if (group && !named.some(({ value }) => value === group))
            named.push({ value: group, label: `${group} (0)` });
          return (
            named.length > 0 && (
              <Select
                label="Group"
                options={[{ value: '', label: 'Everyone' }, ...named]}
                value={group ?? ''}
                onChange={(value) => setParameters(value ? { group: value } : {}, { replace: true })}
              />
            )
          );
        }}
      </Loaded>
      <Loaded query={open}>
        {({ cards, count }) => (
          <>
            {count > cards.length && (
              <Caution>
                Not shown here: {countCards(count - cards.length)}.{' '}
                {count > MOST_CARDS_READ
                  ? 'Choose a group to see them.'
                  : "They still work, but the site's secret has changed since they were made. To replace them, import their list again."}
              </Caution>
            )}
            {count === 0 && (
              <Empty icon="code" action={{ href: '/app/admin/roster', label: 'Import a class list' }}>
                No card is waiting to be used.
              </Empty>
            )}
            {cards.length > 0 && (
              <CardSheet key={group} cards={cards}>
                <RevokeAll cards={cards} group={group} />
              </CardSheet>
            )}
          </>
        )}
      </Loaded>
    </Page>
  );
}

function RevokeAll({ cards, group }: { cards: readonly Card[]; group: string | undefined }): ReactNode {
  const ids = cards.map(({ id }) => id);
  const revoking = useAction({
    send: () => admin.revokeInvites(ids),
    async tookEffect() {
      const revoked = new Set(ids);
      return !(await admin.listCards({ group })).cards.some(({ id }) => revoked.has(id));
    },
    success: () => 'The cards are revoked.',
  });
  return (
    <ActionButton
      action={revoking}
      look="quiet"
      question={`Revoke ${countCards(ids.length)}?`}
      consequence="They stop working at once, printed or not. Importing the list again makes new ones."
    >
      Revoke {countCards(ids.length)}
    </ActionButton>
  );
}
