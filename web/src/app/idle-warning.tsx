import type { ReactNode } from 'react';
import { useIsAboutToEnd } from '../api/clearing.ts';
import { t } from '../lib/language/messages.ts';
import { Message } from '../ui/display/message.tsx';

export function IdleWarning(): ReactNode {
  return (
    <Message tone="doubt">
      {useIsAboutToEnd() && t('Still there? Tap or press a key, or you will be signed out within a minute.')}
    </Message>
  );
}
