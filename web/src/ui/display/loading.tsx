import type { ReactNode } from 'react';
import { t } from '../../lib/language/messages.ts';

export function Loading(): ReactNode {
  return (
    <div className="card loading" role="status">
      <span className="visually-hidden">{t('Loading…')}</span>
      <i />
      <i />
      <i />
    </div>
  );
}
