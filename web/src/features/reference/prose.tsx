import type { ReactNode } from 'react';
import { Identifier } from './identifier.tsx';

/** Shows what stands between backticks as code. */
export function Prose({ text }: { text: string }): ReactNode {
  const pieces = [...text.matchAll(/`([^`]+)`|[^`]+|`/g)].map(({ 0: piece, 1: code, index }) =>
    code ? (
      <code translate="no" key={index}>
        <Identifier>{code}</Identifier>
      </code>
    ) : (
      piece
    ),
  );
  return <>{pieces}</>;
}
