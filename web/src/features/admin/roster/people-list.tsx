import { type ReactNode, useState } from 'react';
import type { RosterEntry } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Username } from '../../../parts/person.tsx';
import { Button } from '../../../ui/controls/button.tsx';
import { List } from '../../../ui/display/list.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { fullNameOf } from '../invites/wording.ts';

const ROWS_AT_FIRST = 50;
const ROWS_ADDED = 500;

const STATUS_LABELS = {
  new: t('New', { context: 'a person on a list' }),
  renewed: t('Gets a new card'),
  invited: t('Has a card'),
  joined: t('Has joined'),
};

export function PeopleList({ people }: { people: readonly RosterEntry[] }): ReactNode {
  const [limit, setLimit] = useState(ROWS_AT_FIRST);
  const rows = people.slice(0, limit).map((person) => ({ ...person, id: person.line }));
  return (
    <>
      <List label={t('People')} items={rows}>
        {(person) => (
          <div className="row">
            <div className="identity">
              <span translate="no">
                <UserText>{fullNameOf(person)}</UserText>
              </span>
              <small>
                {person.group ? (
                  rich('{person} in {group}', {
                    person: <Username person={person} />,
                    group: <UserText>{person.group}</UserText>,
                  })
                ) : (
                  <Username person={person} />
                )}
              </small>
            </div>
            <small>{person.hasNamesake ? t('New, with a known name') : STATUS_LABELS[person.status]}</small>
          </div>
        )}
      </List>
      {people.length > limit && (
        <Button onClick={() => setLimit(limit + ROWS_ADDED)}>
          {t('Show more of the other {count, number}', { count: people.length - limit })}
        </Button>
      )}
    </>
  );
}
