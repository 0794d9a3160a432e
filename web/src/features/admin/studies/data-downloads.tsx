import { type ReactNode, useState } from 'react';
import { EXPORT_TABLES, type ExportTable } from '../../../../../src/client/index.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { useDownload } from '../../../parts/use-download.ts';
import { Select } from '../../../ui/controls/select.tsx';
import { studyResults } from './queries.ts';

const TABLES: Record<ExportTable, string> = {
  participants: 'Participants (CSV)',
  ceremonies: 'Passkey prompts (CSV)',
  actions: 'Actions (CSV)',
  tasks: 'Tasks (CSV)',
};
const FILES = [
  { value: 'all' as const, label: 'Everything (zip)' },
  ...EXPORT_TABLES.map((value) => ({ value, label: TABLES[value] })),
];

export function DataDownloads({ studyId }: { studyId: number }): ReactNode {
  const [file, setFile] = useState<ExportTable | 'all'>('all');
  const download = useDownload(() =>
    file === 'all' ? studyResults.downloadExport(studyId) : studyResults.downloadTable(studyId, file),
  );
  return (
    <>
      <h2>Data</h2>
      <Form action={download} submit="Download the data" onSubmit={download.run}>
        <p>
          Tables for R, SPSS or a spreadsheet. The zip has them all, with a codebook. They hold pseudonyms,
          and no names or recruiting ids.
        </p>
        <Select label="File" options={FILES} value={file} onChange={setFile} />
      </Form>
    </>
  );
}
