import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Problem } from '../components/problem.tsx';

export function Snippet({ title, text }: { title: string; text: string }): ReactNode {
  const copy = useMutation({ mutationFn: () => navigator.clipboard.writeText(text) });
  return (
    <div className="reference-snippet">
      <div>
        <h4>{title}</h4>
        <small role="status">{copy.isSuccess && 'Copied'}</small>
        <button type="button" aria-label={`Copy: ${title}`} onClick={() => copy.mutate()} onBlur={copy.reset}>
          Copy
        </button>
      </div>
      <pre>{text}</pre>
      <Problem message={copy.error && 'The browser would not copy it. Select the text instead.'} />
    </div>
  );
}
