import type { ReactNode } from 'react';
import { CopyButton } from '../../ui/controls/copy-button.tsx';

export function Snippet({ title, text }: { title: string; text: string }): ReactNode {
  return (
    <div className="reference-snippet">
      <div className="small">
        <h4>{title}</h4>
        <CopyButton text={text} subject={title} />
      </div>
      <pre translate="no">{text}</pre>
    </div>
  );
}
