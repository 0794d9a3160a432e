import type { ReactNode } from 'react';

interface FoldProps {
  title: string;
  /** What it holds, in a few words. */
  gist?: ReactNode;
  isCard?: boolean;
  children: ReactNode;
}

/** A part that most studies do not need. It opens by itself if the browser refuses a field in it. */
export function Fold({ title, gist, isCard, children }: FoldProps): ReactNode {
  return (
    <details
      className={isCard ? 'card study-fold' : 'study-fold'}
      onInvalidCapture={({ currentTarget }) => {
        currentTarget.open = true;
      }}
    >
      <summary>
        {title}
        {gist && <small className="study-gist">{gist}</small>}
      </summary>
      <div className="stack">{children}</div>
    </details>
  );
}
