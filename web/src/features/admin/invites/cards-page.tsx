import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSearchParams } from 'wouter';
import type { Card } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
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

const MOST_CARDS_READ = 5000;

export function CardsPage(): ReactNode {
  const { me } = useSession();
  const [parameters, setParameters] = useSearchParams();
  const group = parameters.get('group') || undefined;
  const groups = useQuery(cardGroupsQuery(me));
  const open = useQuery(cardsQuery(me, group));
  return (
    <Page
      title={t('Print cards')}
      parent="/app/admin/invites"
      lead={t('These are the cards of those who have not joined yet.')}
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
                label={t('Group')}
                options={[{ value: '', label: t('Everyone') }, ...named]}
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
                {t('Not shown here: {count, plural, one {# card} other {# cards}}.', {
                  count: count - cards.length,
                })}{' '}
                {count > MOST_CARDS_READ
                  ? t('Choose a group to see them.')
                  : t(
                      "They still work, but the site's secret has changed since they were made. To replace them, import their list again.",
                    )}
              </Caution>
            )}
            {count === 0 && (
              <Empty icon="code" action={{ href: '/app/admin/roster', label: t('Import a class list') }}>
                {t('No card is waiting to be used.')}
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
    success: () => t('The cards are revoked.'),
  });
  return (
    <ActionButton
      action={revoking}
      look="quiet"
      question={t('Revoke {count, plural, one {# card} other {# cards}}?', { count: ids.length })}
      consequence={t('They stop working at once, printed or not. Importing the list again makes new ones.')}
    >
      {t('Revoke {count, plural, one {# card} other {# cards}}', { count: ids.length })}
    </ActionButton>
  );
}
