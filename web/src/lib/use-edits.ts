import { useState } from 'react';

export interface Edits<Values> {
  /** What the form shows: the person's edits, and the latest saved value of every other field. */
  values: Values;
  /** What the form sends. A field that was left alone is not in it, so it cannot undo a change made elsewhere. */
  changes: Partial<Values>;
  set<Name extends keyof Values>(name: Name, value: Values[Name]): void;
  reset(): void;
}

/** The state of a form that edits saved values. */
export function useEdits<Values extends object>(saved: Values): Edits<Values> {
  const [changes, setChanges] = useState<Partial<Values>>({});
  const [beforeEdit, setBeforeEdit] = useState<Partial<Values>>({});
  return {
    values: { ...saved, ...changes },
    changes,
    set(name, value) {
      const original = name in changes ? beforeEdit[name] : saved[name];
      const { [name]: _replaced, ...others } = changes;
      setBeforeEdit({ ...beforeEdit, [name]: original });
      setChanges((value === original ? others : { ...others, [name]: value }) as Partial<Values>);
    },
    reset: () => setChanges({}),
  };
}

/** Whether `saved` has every one of the changes. The server trims text, and stores an empty one as `null`. */
export function holdsAll<Values extends object>(
  saved: Values,
  changes: { [Name in keyof Values]?: unknown },
): boolean {
  const tidy = (value: unknown): string =>
    String(value ?? '')
      .normalize()
      .trim()
      .replace(/\s+/g, ' ');
  return Object.entries(changes).every(([name, value]) => tidy(saved[name as keyof Values]) === tidy(value));
}
