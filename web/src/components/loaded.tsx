import type { ReactNode } from 'react';
import { TesseraError } from '../../../src/client/index.ts';

interface LoadedProps<T> {
  query: { data: T | undefined; error: Error | null; refetch(): unknown };
  children(data: T): ReactNode;
}

/** Shows a query's data, or that it is loading, or why it failed. Data outlasts a lost connection. */
export function Loaded<T>({ query: { data, error, refetch }, children }: LoadedProps<T>): ReactNode {
  const isGone = error instanceof TesseraError && error.status === 404;
  if (data !== undefined && !isGone) return children(data);
  if (!error) {
    return (
      <p className="placeholder loading" role="status">
        Loading…
      </p>
    );
  }
  return (
    <div className="placeholder">
      <p role="alert">{error.message}</p>
      {!isGone && (
        <button type="button" className="button" onClick={() => refetch()}>
          Try again
        </button>
      )}
    </div>
  );
}
