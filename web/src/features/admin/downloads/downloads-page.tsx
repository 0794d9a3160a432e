import type { ReactNode } from 'react';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { SeparatorChoice, useSeparator } from '../../wallet/separator.tsx';
import { BackupCard } from './backup-card.tsx';
import { BalancesForm } from './balances-form.tsx';
import { MovementsForm } from './movements-form.tsx';

export function DownloadsPage(): ReactNode {
  const [separator, setSeparator] = useSeparator();
  return (
    <Page title={t('Downloads')} lead={t('Each download is noted in the log.')}>
      <div className="card">
        <SeparatorChoice
          value={separator}
          hint={t('Balances and movements are CSV files, which any spreadsheet opens.')}
          onChange={setSeparator}
        />
      </div>
      <h2>{t('Balances')}</h2>
      <BalancesForm separator={separator} />
      <h2>{t('Movements')}</h2>
      <MovementsForm separator={separator} />
      <h2>{t('Backup')}</h2>
      <BackupCard />
    </Page>
  );
}
