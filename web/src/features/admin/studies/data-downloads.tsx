import { type ReactNode, useState } from 'react';
import { EXPORT_TABLES, type ExportTable } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { useDownload } from '../../../parts/use-download.ts';
import { Select } from '../../../ui/controls/select.tsx';
import { studyResults } from './queries.ts';

const TABLES: Record<ExportTable, string> = {
  participants: t('Participants (CSV)'),
  ceremonies: t('Passkey prompts (CSV)'),
  actions: t('Actions (CSV)'),
  tasks: t('Tasks (CSV)'),
};
const FILES = [
  { value: 'all' as const, label: t('Everything (zip)') },
  ...EXPORT_TABLES.map((value) => ({ value, label: TABLES[value] })),
];

export function DataDownloads({ studyId }: { studyId: number }): ReactNode {
  const [file, setFile] = useState<ExportTable | 'all'>('all');
  const download = useDownload(() =>
    file === 'all' ? studyResults.downloadExport(studyId) : studyResults.downloadTable(studyId, file),
  );
  return (
    <>
      <h2>{t('Data')}</h2>
      <Form action={download} submit={t('Download the data')} onSubmit={download.run}>
        <p>
          {t(
            'Tables for R, SPSS or a spreadsheet. The zip has them all, with a codebook. They hold pseudonyms, and no names or recruiting ids.',
          )}
        </p>
        <Select label={t('File')} options={FILES} value={file} onChange={setFile} />
      </Form>
    </>
  );
}
