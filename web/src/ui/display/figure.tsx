import type { CSSProperties, ReactNode } from 'react';

/** A large amount, which shrinks as it gets longer so that it stays on one line. */
export function Figure({ text, children }: { text: string; children: ReactNode }): ReactNode {
  return (
    <p className="figure" style={{ '--length': text.length } as CSSProperties}>
      {children}
    </p>
  );
}
