import { useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { Person } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { useDebounced } from '../../../lib/use-debounced.ts';
import { Loaded } from '../../../parts/loaded.tsx';
import { Identity } from '../../../parts/person.tsx';
import { Button } from '../../../ui/controls/button.tsx';
import { Field, USERNAME_INPUT } from '../../../ui/controls/field.tsx';
import { List } from '../../../ui/display/list.tsx';
import { MAX_QUERY_LENGTH } from '../members/member-filters.tsx';
import { membersQuery } from '../members/queries.ts';

/** Few enough to leave the rest of the form in sight. */
const MOST_SHOWN = 5;

interface MemberPickerProps {
  chosen: Person[];
  onChange(chosen: Person[]): void;
}

export function MemberPicker({ chosen, onChange }: MemberPickerProps): ReactNode {
  const [typed, setTyped] = useState('');
  const [showsAll, setShowsAll] = useState(chosen.length <= MOST_SHOWN);
  const query = useDebounced(typed).trim();
  const matches = useInfiniteQuery({
    ...membersQuery(useSession().me, { query, order: 'name' }),
    enabled: query !== '',
  });

  function offer(found: Person[]): ReactNode {
    const others = found.filter(({ id }) => !chosen.some((person) => person.id === id));
    if (others.length === 0) return <small>{t('Nobody else matches that.')}</small>;
    return (
      <>
        <People
          label={t('People to add')}
          action="add"
          people={others.slice(0, MOST_SHOWN)}
          onPress={(person) => {
            onChange([...chosen, person]);
            setTyped('');
          }}
        />
        {others.length > MOST_SHOWN && <small>{t('More people match. Type more of the name.')}</small>}
      </>
    );
  }

  return (
    <>
      {!showsAll && (
        <Button look="quiet" onClick={() => setShowsAll(true)}>
          {t('Show the {count, plural, one {# person chosen} other {# people chosen}}', {
            count: chosen.length,
          })}
        </Button>
      )}
      {showsAll && chosen.length > 0 && (
        <People
          label={t('Chosen people')}
          action="remove"
          people={chosen}
          onPress={({ id }) => onChange(chosen.filter((person) => person.id !== id))}
        />
      )}
      <Field
        label={t('Add someone')}
        type="search"
        dir="auto"
        placeholder={t('Name or username')}
        autoComplete="off"
        {...USERNAME_INPUT}
        maxLength={MAX_QUERY_LENGTH}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
        // Enter in this field would otherwise submit the surrounding form.
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      {query !== '' && typed !== '' && <Loaded query={matches}>{offer}</Loaded>}
    </>
  );
}

interface PeopleProps {
  label: string;
  action: 'add' | 'remove';
  people: Person[];
  onPress(person: Person): void;
}

function People({ label, action, people, onPress }: PeopleProps): ReactNode {
  return (
    <List label={label} look="plain" items={people}>
      {(person) => (
        <div className="person small">
          <Identity person={person} />
          <Button
            look={action === 'remove' ? 'quiet' : undefined}
            aria-label={
              action === 'add'
                ? t('Add {username}', { username: `@${person.username}` })
                : t('Remove {username}', { username: `@${person.username}` })
            }
            onClick={() => onPress(person)}
          >
            {action === 'add' ? t('Add') : t('Remove', { context: 'take a person out of a group or list' })}
          </Button>
        </div>
      )}
    </List>
  );
}
