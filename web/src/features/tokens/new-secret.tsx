import type { ReactNode } from 'react';
import { t } from '../../lib/language/messages.ts';
import { Button } from '../../ui/controls/button.tsx';
import { CopyButton } from '../../ui/controls/copy-button.tsx';
import { Message } from '../../ui/display/message.tsx';
import './tokens.css';

interface NewSecretProps {
  text: string;
  onDone(): void;
  /** The warning that it is shown only once. */
  children: ReactNode;
}

export function NewSecret({ text, onDone, children }: NewSecretProps): ReactNode {
  return (
    <section className="card stack">
      <Message tone="doubt">{children}</Message>
      <code className="new-token" dir="ltr" translate="no">
        {text}
      </code>
      <div className="actions">
        <CopyButton text={text} />
        <Button look="quiet" onClick={onDone}>
          {t('Done')}
        </Button>
      </div>
    </section>
  );
}
