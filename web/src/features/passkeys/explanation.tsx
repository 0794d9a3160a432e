import type { ReactNode } from 'react';

/** What the arm of a study says beside a passkey button. */
export function Explanation({ text }: { text: string | undefined }): ReactNode {
  return text ? (
    <p className="notice passkey-explanation" dir="auto">
      {text}
    </p>
  ) : null;
}
