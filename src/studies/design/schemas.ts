import Type, { type Static } from 'typebox';
import { Limit } from '../../api/paging.ts';
import { Choice, IntegerOrNull, Named, TextOrNull, Time, WholeNumber } from '../../api/schemas.ts';
import { Person } from '../../people/schemas.ts';
import { CONFEDERATE_DEEDS, STUDY_LIMITS, TASK_GOALS } from '../terms.ts';

const { Optional } = Type;
const Delay = (description: string) =>
  Optional(Type.Integer({ minimum: 0, maximum: STUDY_LIMITS.delaySeconds, description }));
const PREFERENCES = ['required', 'preferred', 'discouraged'] as const;

export const ArmSettings = Type.Object(
  {
    autofill: Optional(
      Type.Boolean({ description: "Whether the sign-in page offers passkeys in the field's autofill." }),
    ),
    authenticatorAttachment: Optional(Choice(['platform', 'cross-platform'])),
    hints: Optional(Type.Array(Choice(['security-key', 'client-device', 'hybrid']), { maxItems: 3 })),
    residentKey: Optional(Choice(PREFERENCES)),
    userVerification: Optional(Choice(PREFERENCES)),
    unsignedDailyLimit: Optional(
      Type.Number({ description: "A lower limit of the site's or the participant's still holds." }),
    ),
    recoveryPrompt: Optional(
      Type.Boolean({ description: 'Whether home asks for recovery codes until there are some.' }),
    ),
    explanation: Optional(Type.String({ description: 'The text beside the passkey button.' })),
  },
  { description: 'What is left out is as on the rest of the site.' },
);
export type ArmSettings = Static<typeof ArmSettings>;

const NewArm = Type.Object({
  name: Type.String(),
  weight: Optional(Type.Integer({ minimum: 1, maximum: STUDY_LIMITS.weight, description: 'Default 1.' })),
  settings: Optional(ArmSettings),
});

export const Task = Type.Object({
  goal: Choice(TASK_GOALS),
  text: Optional(Type.String({ description: 'What the checklist says, in place of the usual words.' })),
  afterSeconds: Delay('It counts only from so long after sign-up.'),
});
export type Task = Static<typeof Task>;

const ConfederateStep = Type.Object({
  action: Choice(CONFEDERATE_DEEDS),
  afterTask: Optional(
    Type.Integer({ minimum: 1, description: "A task's number, from 1. Default: after sign-up." }),
  ),
  delaySeconds: Delay('So long after that. Default 0.'),
  amount: Optional(Type.Number({ description: 'For `pay` and `request`.' })),
  text: Optional(Type.String({ description: 'The note, or the comment.' })),
});

export const Confederate = Type.Object({
  username: Type.String({ description: "A new one, or that of another study's confederate." }),
  name: Type.String(),
  balance: Optional(
    Type.Number({
      description:
        "What the mint grants it for this study. Default: the site's starting balance, and its payments to `capacity` participants, or to 1,000.",
    }),
  ),
  steps: Optional(Type.Array(ConfederateStep)),
  answer: Optional(
    Choice(['approve', 'deny'], "What it does with participants' requests. Default: nothing."),
  ),
  answerDelaySeconds: Delay('Also for friend requests, which it always accepts. Default 0.'),
});
export type Confederate = Static<typeof Confederate>;

export const NewStudy = Type.Object({
  name: Type.String(),
  consent: Type.String({ description: 'Plain text.' }),
  arms: Type.Array(NewArm),
  seed: Optional(
    Type.Unsafe<string | number>({
      type: ['string', 'integer'],
      description: 'Decides the order of the arms. Default: a random one.',
    }),
  ),
  capacity: Optional(IntegerOrNull('How many may join, counting those who withdraw.')),
  tasks: Optional(Type.Array(Task)),
  confederates: Optional(Type.Array(Confederate)),
  surveyURL: Optional(
    TextOrNull('Gets the pseudonym as the parameter `participant`, or in place of `{participant}`.'),
  ),
  debriefing: Optional(TextOrNull('Shown at the end, and after a withdrawal.')),
  completionCode: Optional(TextOrNull('The same for everyone. Default: a random one for each participant.')),
});
export type NewStudy = Static<typeof NewStudy>;

export const StudyChanges = Type.Partial(
  Type.Object({ ...NewStudy.properties, open: Type.Boolean({ description: 'Whether people can join.' }) }),
  {
    description: 'The arms, the seed, the tasks and the confederates cannot change once someone has joined.',
  },
);
export type StudyChanges = Static<typeof StudyChanges>;

export const Study = Type.Object({
  id: Type.Integer(),
  code: Type.String(),
  link: Type.String(),
  name: Type.String(),
  open: Type.Boolean(),
  consent: Type.String(),
  consentVersion: Type.Integer(),
  arms: Type.Array(Type.Object({ name: Type.String(), weight: Type.Integer(), settings: ArmSettings })),
  seed: Type.String(),
  capacity: IntegerOrNull('`null` if only the limit on every study holds.'),
  joinedCount: Type.Integer({ description: 'With those who have withdrawn.' }),
  tasks: Type.Array(Task),
  confederates: Type.Array(Confederate),
  surveyURL: TextOrNull(),
  debriefing: TextOrNull(),
  completionCode: TextOrNull(),
  dateCreated: Time,
  dateKeyDestroyed: IntegerOrNull('Unix seconds.'),
});
export type Study = Static<typeof Study>;

export const StudyAnswer = Type.Object({ study: Study });
export const StudyParams = Type.Object({ id: WholeNumber("The study's id.") });

export const STUDY_PAGE_SIZE = { usual: 20, most: 50 };

export const StudyPaging = Type.Object({
  limit: Limit(STUDY_PAGE_SIZE),
  lastStudyID: Optional(WholeNumber('Go on with those older than this one.')),
});
export type StudyPaging = Static<typeof StudyPaging>;

export const StudyPage = Type.Object({
  studies: Type.Array(Study),
  pagination: Type.Object({ lastStudyID: IntegerOrNull('`null` on an empty page.') }),
});
export type StudyPage = Static<typeof StudyPage>;

const ConfederateReport = Type.Object({
  account: Named(Person),
  balance: Type.Number({ description: 'What it has now.' }),
  deeds: Type.Array(
    Type.Object({
      step: IntegerOrNull('From 1. `null` for its answers to requests and friend requests.'),
      action: Choice([...CONFEDERATE_DEEDS, 'approve', 'deny', 'accept_friend']),
      outcome: Type.String({
        description: '`waiting`, `done`, or the code of the refusal, such as `insufficient_funds`.',
      }),
      count: Type.Integer(),
    }),
  ),
});
export type ConfederateReport = Static<typeof ConfederateReport>;

export const ConfederateReports = Type.Object({ confederates: Type.Array(ConfederateReport) });
