import type { ReactNode } from 'react';
import { cancelCeremony } from '../../../../src/browser/index.ts';
import { t } from '../../lib/language/messages.ts';
import { Button } from '../../ui/controls/button.tsx';
import { useIsPromptSlow } from './prompts.ts';

/** A password manager's extension can take over a prompt and show nothing. The deadline is then minutes away. */
export function SlowPromptNotice(): ReactNode {
  const isSlow = useIsPromptSlow();
  return (
    <div aria-live="polite">
      {isSlow && (
        <section className="card slow-prompt" aria-label={t('Passkey prompt')}>
          <p>{t('Waiting for your passkey. If you see no prompt, stop and try again.')}</p>
          <Button onClick={cancelCeremony}>{t('Stop waiting')}</Button>
        </section>
      )}
    </div>
  );
}
