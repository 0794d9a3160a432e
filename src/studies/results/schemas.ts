import Type, { type Static, type TSchema } from 'typebox';
import { Choice, TextOrNull, Time, WholeNumber } from '../../api/schemas.ts';
import { CEREMONIES, EXPORT_TABLES, PROMPT_METHODS, PROMPT_OUTCOMES, TASK_GOALS } from '../terms.ts';
import { type Column, type Row, STUDY_TABLES, type Table } from './columns.ts';

export type ExportTable = (typeof EXPORT_TABLES)[number];

const NumberOrNull = (description: string) =>
  Type.Unsafe<number | null>({ type: ['number', 'null'], description });

const Proportion = Type.Object(
  {
    count: Type.Integer(),
    total: Type.Integer(),
    share: NumberOrNull('From 0 to 1. It and its bounds are `null` if the total is 0.'),
    low: NumberOrNull('The lower bound.'),
    high: NumberOrNull('The upper bound.'),
  },
  { description: 'With its Wilson 95% interval.' },
);
export type Proportion = Static<typeof Proportion>;

const MedianOf = (what: string) =>
  Type.Object(
    {
      count: Type.Integer({ description: 'How many times were measured.' }),
      median: NumberOrNull('`null` if there are none.'),
      low: NumberOrNull('The lower bound. Both are `null` for fewer than 6 times.'),
      high: NumberOrNull('The upper bound.'),
    },
    { description: `${what} With a distribution-free interval of at least 95%.` },
  );
export type Median = Static<ReturnType<typeof MedianOf>>;

const TaskResults = Type.Object({
  task: Type.Integer({ description: 'Its place in the checklist, from 1.' }),
  goal: Choice(TASK_GOALS),
  done: Proportion,
  secondsTaken: MedianOf('Of those who have done it.'),
});

const CeremonyResults = Type.Object({
  ceremony: Choice(CEREMONIES),
  method: Type.Unsafe<(typeof PROMPT_METHODS)[number] | null>({
    type: ['string', 'null'],
    enum: [...PROMPT_METHODS, null],
    description: '`null` for the prompts that no client reported.',
  }),
  participants: Type.Integer({ description: 'How many people these prompts are from.' }),
  outcomes: Type.Unsafe<Record<(typeof PROMPT_OUTCOMES)[number], number>>(
    Type.Object(Object.fromEntries(PROMPT_OUTCOMES.map((outcome) => [outcome, Type.Integer()]))),
  ),
  refused: Type.Integer({ description: 'How many answers the server refused.' }),
  succeeded: Proportion,
  durationMs: MedianOf('Of the prompts that succeeded.'),
});
export type CeremonyResults = Static<typeof CeremonyResults>;

const ArmResults = Type.Object({
  name: Type.String(),
  joined: Type.Integer({ description: 'Without those who have withdrawn. It is the total of each step.' }),
  withdrawn: Type.Integer(),
  sawPrompt: Proportion,
  signedUp: Proportion,
  tasks: Type.Array(TaskResults),
  completed: Proportion,
  signUpSeconds: MedianOf('From consent to sign-up.'),
  ceremonies: Type.Array(CeremonyResults, { description: 'Each ceremony and method that has a prompt.' }),
});
export type ArmResults = Static<typeof ArmResults>;

export const StudyResults = Type.Object({
  dateCounted: Time,
  arms: Type.Array(ArmResults),
});
export type StudyResults = Static<typeof StudyResults>;
export const ResultsAnswer = Type.Object({ results: StudyResults });

export const ExportParams = Type.Object({
  id: WholeNumber("The study's id."),
  table: Choice([...EXPORT_TABLES, ...EXPORT_TABLES.map((table) => `${table}.csv`)]),
});

export const ZipFile = {
  description: 'A zip file.',
  content: { 'application/zip': { schema: Type.Unsafe<unknown>({ type: 'string', format: 'binary' }) } },
};

function cellSchema({ type, values, optional, description }: Column): TSchema {
  const jsonType = type === 'datetime' ? 'string' : type;
  return Type.Unsafe({
    type: optional ? [jsonType, 'null'] : jsonType,
    ...(values && { enum: optional ? [...values, null] : values }),
    description: type === 'datetime' ? `${description} ISO 8601, in UTC.` : description,
  });
}

/** These would give the experiment away, so a participant's own records lack them. */
const UNTOLD_COLUMNS = ['arm', 'withConfederate'] as const;
export type OwnRow<Name extends ExportTable> = Omit<Row<Name>, (typeof UNTOLD_COLUMNS)[number]>;

function OwnRow<Name extends ExportTable>(name: Name) {
  const { columns }: Table = STUDY_TABLES[name];
  const cells = Object.entries(columns)
    .filter(([column]) => !UNTOLD_COLUMNS.some((untold) => untold === column))
    .map(([column, declared]) => [column, cellSchema(declared)]);
  return Type.Unsafe<OwnRow<Name>>(Type.Object(Object.fromEntries(cells)));
}

export const ParticipantRecords = Type.Object(
  {
    participant: OwnRow('participants'),
    externalID: TextOrNull('The id from a recruiting platform. It is in the key, and not in the export.'),
    ceremonies: Type.Array(OwnRow('ceremonies')),
    actions: Type.Array(OwnRow('actions')),
    tasks: Type.Array(OwnRow('tasks')),
  },
  {
    description:
      "The participant's rows of the export, without their arm and without anything about confederates.",
  },
);
export type ParticipantRecords = Static<typeof ParticipantRecords>;
export const RecordsAnswer = Type.Object({ records: ParticipantRecords });
