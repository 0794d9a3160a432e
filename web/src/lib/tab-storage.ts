import { useState } from 'react';

/** A value in `sessionStorage`, which survives a reload and lasts as long as the tab. `undefined` removes it. */
export interface TabValue<Value> {
  get(): Value | undefined;
  set(value: Value | undefined): void;
}

export function tabValue<Value>(name: string): TabValue<Value> {
  return {
    get() {
      try {
        return JSON.parse(sessionStorage.getItem(name) ?? 'null') ?? undefined;
      } catch {
        // An older version of the app may have stored something else under this name.
        return undefined;
      }
    },
    set: (value) =>
      value === undefined
        ? sessionStorage.removeItem(name)
        : sessionStorage.setItem(name, JSON.stringify(value)),
  };
}

export function useTabValue<Value>(
  stored: TabValue<Value>,
): [Value | undefined, (value: Value | undefined) => void] {
  const [value, setValue] = useState(stored.get);
  return [
    value,
    (changed) => {
      stored.set(changed);
      setValue(changed);
    },
  ];
}
