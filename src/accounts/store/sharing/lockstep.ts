import { type AnswerAll, Questions } from './questions.ts';

/** Runs pieces of work side by side. Once each has asked something or has ended, all their questions are answered. */
export class Lockstep {
  readonly #questions = new Questions();
  #running = 0;

  /** The pieces must not wait for one another. */
  run<Piece, Result>(
    pieces: Piece[],
    runOne: (piece: Piece) => Promise<Result>,
  ): Promise<PromiseSettledResult<Result>[]> {
    this.#running = pieces.length;
    return Promise.allSettled(
      pieces.map(async (piece) => {
        try {
          return await runOne(piece);
        } finally {
          this.#running--;
          this.#stepIfAllWait();
        }
      }),
    );
  }

  ask<Question, Answer>(
    kind: string,
    question: Question,
    answerAll: AnswerAll<Question, Answer>,
  ): Promise<Answer> {
    const answer = this.#questions.ask(kind, question, answerAll);
    this.#stepIfAllWait();
    return answer;
  }

  #stepIfAllWait(): void {
    if (this.#questions.count >= this.#running) this.#questions.answer();
  }
}
