import { type ReactNode, useState } from 'react';
import type { RosterEntry } from '../../../../../src/client/index.ts';
import { Username } from '../../../parts/person.tsx';
import { Button } from '../../../ui/controls/button.tsx';
import { List } from '../../../ui/display/list.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { fullNameOf } from '../invites/wording.ts';

const ROWS_AT_FIRST = 50;
const ROWS_ADDED = 500;

const STATUS_LABELS = { new: 'New', renewed: 'Gets a new card', invited: 'Has a card', joined: 'Has joined' };

export function PeopleList({ people }: { people: readonly RosterEntry[] }): ReactNode {
  const [limit, setLimit] = useState(ROWS_AT_FIRST);
  const rows = people.slice(0, limit).map((person) => ({ ...person, id: person.line }));
  return (
    <>
      <List label="People" items={rows}>
        {(person) => (
          <div className="row">
            <div className="identity">
              <span translate="no">
                <UserText>{fullNameOf(person)}</UserText>
              </span>
              <small>
                <Username person={person} />
                {person.group && (
                  <>
                    {' '}
                    in <UserText>{person.group}</UserText>
                  </>
                )}
              </small>
            </div>
            <small>{person.hasNamesake ? 'New, with a known name' : STATUS_LABELS[person.status]}</small>
          </div>
        )}
      </List>
      {people.length > limit && (
        <Button onClick={() => setLimit(limit + ROWS_ADDED)}>
          Show more of the other {(people.length - limit).toLocaleString()}
        </Button>
      )}
    </>
  );
}
