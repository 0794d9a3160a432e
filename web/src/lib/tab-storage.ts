import { useState } from 'react';

/** A value in `sessionStorage`, which survives a reload and lasts as long as the tab. `undefined` removes it. */
export interface TabValue<Value> {
  get(): Value | undefined;
  set(value: Value | undefined): void;
}

export const tabValue = <Value>(name: string): TabValue<Value> => storedValue(() => sessionStorage, name);

/** The same in `localStorage`, which all tabs share and which outlasts them. */
export const browserValue = <Value>(name: string): TabValue<Value> => storedValue(() => localStorage, name);

export function clearTabValues(): void {
  try {
    sessionStorage.clear();
  } catch {
    // Storage that cannot be reached holds nothing.
  }
}

/** A browser that blocks cookies throws at any use of its storage. The pages must still open, to say so. */
function storedValue<Value>(storage: () => Storage, name: string): TabValue<Value> {
  return {
    get() {
      try {
        return JSON.parse(storage().getItem(name) ?? 'null') ?? undefined;
      } catch {
        // An older version of the app may also have stored something else under this name.
        return undefined;
      }
    },
    set(value) {
      try {
        if (value === undefined) storage().removeItem(name);
        else storage().setItem(name, JSON.stringify(value));
      } catch {
        // The value then lasts only as long as the page's own state.
      }
    },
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
