import { useState } from 'react';
import type { Person } from '../../../../../src/client/index.ts';

/** As many as one call can put into a group. */
export const MAX_SELECTED = 500;

export interface Selection {
  people: Person[];
  has(person: Person): boolean;
  set(people: Person[], isSelected: boolean): void;
}

/** It outlasts a change of the search or the filter, so that people can be gathered from several. */
export function useSelection(): Selection {
  const [selected, setSelected] = useState(new Map<number, Person>());
  return {
    people: [...selected.values()],
    has: ({ id }) => selected.has(id),
    set(people, isSelected) {
      const changed = new Map(selected);
      for (const person of people) {
        if (!isSelected) changed.delete(person.id);
        else if (changed.size < MAX_SELECTED) changed.set(person.id, person);
      }
      setSelected(changed);
    },
  };
}
