import type { ReactNode } from 'react';
import { t } from '../lib/language/messages.ts';

export function DemoNotice(): ReactNode {
  return <small className="demo-notice">{t('This is a demo with made-up people.')}</small>;
}
