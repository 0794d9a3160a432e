import { type ReactNode, useState } from 'react';
import type { Person } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { LoadMore } from '../../parts/load-more.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { Identity } from '../../parts/person.tsx';
import { Button } from '../../ui/controls/button.tsx';
import { Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { List } from '../../ui/display/list.tsx';
import { usePeopleSearch } from '../people/use-people-search.ts';

/** Few enough to leave the rest of the form in sight. */
const FIRST_OFFERED = 6;

/** Offers friends, or the matches of a search. */
export function PeoplePicker({
  takenIds,
  onPick,
}: {
  takenIds: number[];
  onPick(person: Person): void;
}): ReactNode {
  const [typed, setTyped] = useState('');
  const [query, results] = usePeopleSearch(typed);
  const [expandedQuery, setExpandedQuery] = useState<string>();

  function offer(found: Person[]): ReactNode {
    const people = found.filter(({ id }) => !takenIds.includes(id));
    if (people.length === 0 && !results.hasNextPage)
      return query !== '' && <small>{t('Nobody else matches that.')}</small>;
    const isShortened = expandedQuery !== query && people.length > FIRST_OFFERED;
    return (
      <>
        <List
          label={t('People to add')}
          look="plain"
          items={isShortened ? people.slice(0, FIRST_OFFERED) : people}
        >
          {(person) => (
            <div className="person">
              <Identity person={person} />
              <Button
                aria-label={t('Add {person}', { person: `@${person.username}` })}
                onClick={() => {
                  onPick(person);
                  setTyped('');
                }}
              >
                {t('Add')}
              </Button>
            </div>
          )}
        </List>
        {isShortened ? (
          <Button look="quiet" onClick={() => setExpandedQuery(query)}>
            {t('Show more')}
          </Button>
        ) : (
          <LoadMore query={results} label={t('Show more')} isManual />
        )}
      </>
    );
  }

  return (
    <>
      <Field
        label={t('Find people to split with')}
        type="search"
        dir="auto"
        autoComplete="off"
        {...USERNAME_INPUT}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
        // Enter in this field would otherwise submit the surrounding form, and send the requests.
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      <Loaded query={results}>{offer}</Loaded>
    </>
  );
}
