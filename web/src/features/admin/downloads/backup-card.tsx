import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { useDownload } from '../../../parts/use-download.ts';
import { Caution } from '../../../ui/display/caution.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { overviewQuery } from '../overview/queries.ts';
import { admin } from '../queries.ts';

export function BackupCard(): ReactNode {
  const overview = useQuery({ ...overviewQuery(useSession().me), refetchInterval: false });
  const download = useDownload(() => withReauthentication(() => admin.downloadBackup()));
  return (
    <div className="card stack">
      <p>{t('A copy of the whole site, from which whoever runs the server can restore it.')}</p>
      <Loaded query={overview}>
        {({ allowsBackupDownload }) =>
          allowsBackupDownload ? (
            <>
              <Caution>
                {t(
                  'It holds every private payment and note, and what is needed to make the unused cards. Keep it where nobody else can open it, and never on a shared computer.',
                )}
              </Caution>
              <ActionButton action={download}>{t('Download a backup')}</ActionButton>
            </>
          ) : (
            <p>
              {rich(
                'It holds every private note, so this site does not offer it here. Whoever runs the server can make one, or allow this download with <variable>BACKUP_DOWNLOAD</variable>.',
                { variable: (text) => <code translate="no">{text}</code> },
              )}
            </p>
          )
        }
      </Loaded>
    </div>
  );
}
