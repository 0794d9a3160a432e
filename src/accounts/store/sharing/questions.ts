/** Gives one answer for each question, in their order. */
export type AnswerAll<Question, Answer> = (questions: Question[]) => Promise<Answer[]>;

interface Group<Question, Answer> {
  questions: Question[];
  answers: Promise<Answer[]>;
  begin(): void;
}

/** Collects questions, so that one statement can answer all those of a kind. */
export class Questions {
  #groups = new Map<string, Group<unknown, unknown>>();
  #count = 0;

  /** How many are waiting for `answer` to be called. */
  get count(): number {
    return this.#count;
  }

  /** @param kind Names all that `answerAll` depends on, since only the first of each kind is called. */
  ask<Question, Answer>(
    kind: string,
    question: Question,
    answerAll: AnswerAll<Question, Answer>,
  ): Promise<Answer> {
    const group = (this.#groups.get(kind) as Group<Question, Answer> | undefined) ?? newGroup(answerAll);
    this.#groups.set(kind, group);
    this.#count++;
    const place = group.questions.push(question) - 1;
    return group.answers.then((answers) => answers[place] as Answer);
  }

  /** Begins to answer what has been asked so far. No later question joins these. */
  answer(): void {
    const groups = this.#groups;
    this.#groups = new Map();
    this.#count = 0;
    for (const { begin } of groups.values()) begin();
  }
}

function newGroup<Question, Answer>(answerAll: AnswerAll<Question, Answer>): Group<Question, Answer> {
  const questions: Question[] = [];
  let begin = (): void => {};
  const begun = new Promise<void>((resolve) => {
    begin = resolve;
  });
  return { questions, answers: begun.then(() => answerAll(questions)), begin };
}
