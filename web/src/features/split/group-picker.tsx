import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef } from 'react';
import type { Person } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Button } from '../../ui/controls/button.tsx';
import { UserText } from '../../ui/display/user-text.tsx';
import { MAX_PEOPLE_ASKED } from './bill.ts';
import { type Group, groupsToSplitWithQuery } from './groups.ts';

export default function GroupPicker({ onPick }: { onPick(people: Person[]): void }): ReactNode {
  // The form can be edited while a group's people are being read, and an older `onPick` would undo that.
  const pick = useRef(onPick);
  useEffect(() => {
    pick.current = onPick;
  });
  const adding = useAction({
    async send({ readPeople }: Group) {
      const people = await readPeople();
      if (people === 'too_many')
        throw new Error(
          t(
            'A split asks at most {most, plural, one {# person} other {# people}}, and this group has more.',
            { most: MAX_PEOPLE_ASKED },
          ),
        );
      pick.current(people);
    },
    tookEffect: null,
  });
  return (
    <>
      <Outcome of={adding} />
      <QueryList
        query={useQuery(groupsToSplitWithQuery(useSession().me))}
        label={t('Groups to add')}
        look="plain"
        whenEmpty={
          <small>{t('The people of your earlier splits and of your shared accounts will show here.')}</small>
        }
      >
        {(group) => (
          <div className="person">
            <span className="identity">
              <span translate="no">
                <UserText>{group.name}</UserText>
              </span>
              <small>{group.kind}</small>
            </span>
            <Button
              aria-label={t('Add all of {group}', { group: group.name })}
              disabled={adding.isBusy}
              onClick={() => adding.run(group)}
            >
              {t('Add all')}
            </Button>
          </div>
        )}
      </QueryList>
    </>
  );
}
