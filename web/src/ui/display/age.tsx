import type { ReactNode } from 'react';
import { formatAge, formatDateTime } from '../../lib/dates.ts';
import { createStore } from '../../lib/store.ts';

const TICK_MS = 20_000;

const tick = createStore(0);
setInterval(() => tick.set(Date.now()), TICK_MS);

/** How long ago something happened. It keeps up with the clock on a page that is left open. */
export function Age({ of: unixSeconds }: { of: number }): ReactNode {
  tick.useValue();
  return (
    <time dateTime={new Date(unixSeconds * 1000).toISOString()} title={formatDateTime(unixSeconds)}>
      {formatAge(unixSeconds)}
    </time>
  );
}
