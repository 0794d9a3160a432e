import { useEffect, useRef, useState } from 'react';
import type { RosterAnswer, RosterInput } from '../../../../../src/client/index.ts';
import { loadWording } from '../../../api/errors.ts';
import { t } from '../../../lib/language/messages.ts';
import { useDebounced } from '../../../lib/use-debounced.ts';
import { useAction } from '../../../parts/use-action.ts';
import { admin } from '../queries.ts';

/** What the server makes of a list. Each correction has it read again, one reading at a time. */
export function usePreview() {
  const [input, setInput] = useState<RosterInput>();
  const [shown, setShown] = useState<{ input: RosterInput; answer: RosterAnswer }>();
  const sent = useRef<RosterInput>(undefined);
  const reading = useAction({
    async send(wanted: RosterInput) {
      const answer = await admin.importRoster({ ...wanted, dryRun: true });
      if (answer.skipped.length > 0) await loadWording();
      return answer;
    },
    tookEffect: null,
    ifReplyLost: t('Try again: showing a list imports nobody.'),
    onDone: (answer, wanted) => setShown(answer && { input: wanted, answer }),
  });
  function read(wanted: RosterInput): void {
    if (reading.isBusy) return;
    sent.current = wanted;
    setInput(wanted);
    reading.run(wanted);
  }

  const isSettled = useDebounced(input) === input;
  useEffect(() => {
    if (input && isSettled && input !== sent.current) read(input);
  });
  return {
    input,
    answer: input && shown?.answer,
    /** The answer is for the input as it is now. */
    isCurrent: shown?.input === input,
    reading,
    start(source: RosterInput): void {
      setShown(undefined);
      read(source);
    },
    retry: (): void => input && read(input),
    correct: (changes: RosterInput): void => setInput({ ...input, ...changes }),
    discard(): void {
      setInput(undefined);
      reading.clear();
    },
  };
}

export type Preview = ReturnType<typeof usePreview>;
