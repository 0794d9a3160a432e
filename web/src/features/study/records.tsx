import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { ParticipantRecords } from '../../../../src/client/index.ts';
import { formatDateTime } from '../../lib/dates.ts';
import { ActionButton } from '../../parts/action-controls.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { useDownload } from '../../parts/use-download.ts';
import { UserText } from '../../ui/display/user-text.tsx';
import { recordsQuery } from './queries.ts';
import { DEEDS, LABELS, PROMPT_WORDS } from './record-labels.ts';
import './records.css';
import { labelled, t } from '../../lib/language/messages.ts';

const MOST_SHOWN = 50;

type Cell = string | number | boolean | null;
type Row = Partial<Record<keyof typeof LABELS, Cell>>;

export function Records({ participant }: { participant: string }): ReactNode {
  return (
    <section className="card stack study-card">
      <h2>{t('What is recorded of you')}</h2>
      <p>
        {t(
          'The study records each passkey prompt, and the kinds of thing that you do here. Its data has a pseudonym for you, and no username, name, note or passkey.',
        )}
      </p>
      <Loaded query={useQuery(recordsQuery(participant))}>
        {(records) => <AllRecords records={records} />}
      </Loaded>
    </section>
  );
}

function AllRecords({ records }: { records: ParticipantRecords }): ReactNode {
  const { participant, externalID, ceremonies, actions, tasks } = records;
  const download = useDownload(
    () => new File([JSON.stringify(records, null, 2)], 'study-records.json', { type: 'application/json' }),
  );
  return (
    <>
      <Cells row={{ ...participant, externalID }} />
      <Rows
        title={t('Passkey prompts')}
        rows={ceremonies}
        name={(row) => labelled(DEEDS[row.ceremony], PROMPT_WORDS[row.outcome])}
      />
      <Rows title={t('Actions')} rows={actions} name={(row) => DEEDS[row.action]} />
      <Rows
        title={t('Tasks')}
        rows={tasks}
        name={(row) =>
          labelled(
            DEEDS[row.goal],
            row.done ? t('Done', { context: 'task' }) : t('Not done', { context: 'task' }),
          )
        }
      />
      <ActionButton action={download}>{t('Download these records')}</ActionButton>
    </>
  );
}

function Rows<Each extends Row>({
  title,
  rows,
  name,
}: {
  title: string;
  rows: Each[];
  name(row: Each): string;
}): ReactNode {
  return (
    <section className="study-rows" aria-label={title}>
      <h3>{labelled(title, rows.length)}</h3>
      {rows.length > MOST_SHOWN && (
        <small>
          {t('{count, plural, other {These are the last #.}} The download has all.', { count: MOST_SHOWN })}
        </small>
      )}
      {rows.slice(-MOST_SHOWN).map((row) => (
        <details key={String(row.number ?? row.task)}>
          <summary>{name(row)}</summary>
          <Cells row={{ ...row, participant: null }} />
        </details>
      ))}
    </section>
  );
}

function Cells({ row }: { row: Row }): ReactNode {
  const cells = Object.entries(row) as [keyof Row, Cell | undefined][];
  return (
    <dl className="study-cells">
      {cells.map(
        ([column, value]) =>
          value !== null &&
          value !== undefined && (
            <div key={column}>
              <dt>{LABELS[column]}</dt>
              <dd>{inWords(column, value)}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

function inWords(column: keyof Row, value: NonNullable<Cell>): ReactNode {
  if (typeof value === 'boolean') return value ? t('Yes') : t('No');
  if (typeof value === 'number') return <span translate="no">{value}</span>;
  if (/At$/.test(column)) return formatDateTime(Date.parse(value) / 1000);
  if (column === 'ceremony' || column === 'action' || column === 'goal')
    return DEEDS[value as keyof typeof DEEDS];
  if (['method', 'outcome', 'verdict', 'attachment'].includes(column))
    return PROMPT_WORDS[value as keyof typeof PROMPT_WORDS];
  return (
    <span translate="no">
      <UserText>{value}</UserText>
    </span>
  );
}
