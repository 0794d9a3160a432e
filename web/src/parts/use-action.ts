import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { refreshEverything } from '../api/client.ts';
import { isReloading } from '../api/end-session.ts';
import { causeOf, isOutcomeUnknown } from '../api/errors.ts';
import { t } from '../lib/language/messages.ts';
import { sleep } from '../lib/sleep.ts';
import type { Notice } from '../ui/display/toast.tsx';
import { findOut } from './find-out.ts';
import { useClearWhenFunded, useNotice } from './use-notice.tsx';

// A result waits for the page to show the change, but not for longer than this.
const REFRESH_WAIT_MS = 2000;
const WENT_THROUGH = t('The answer was lost on its way, but this went through.');

export interface ActionOptions<Input, Result> {
  send(input: Input): Promise<Result>;
  /**
   * Reads from the server whether the change is there. It is called when the reply to `send` is lost. An action that
   * changes nothing on the server has `null`, and so has one that gives `ifReplyLost`.
   */
  tookEffect: ((input: Input) => Promise<boolean>) | null;
  /** What to say after the cause, for a change that `tookEffect` cannot look for. It is shown as a doubt. */
  ifReplyLost?: string;
  /** Takes the place of reading everything again after a success. It is for an action that starts or ends a sign-in. */
  refresh?(result: Result | undefined): Promise<unknown>;
  /** Here, in `refresh` and in `success`, the result is `undefined` if the reply was lost and `tookEffect` found the change. */
  onDone?(result: Result | undefined, input: Input): void;
  /** What to say when it has worked, if the page does not show that by itself. */
  success?(result: Result | undefined, input: Input): ReactNode;
  /** Better words for an error than its own message, if there are any. */
  explain?(error: Error, input: Input): ReactNode;
}

export interface Action<Input = void> {
  /** Does nothing while the action is busy. */
  run(input: Input): void;
  isBusy: boolean;
  /** What is being sent, while it is. */
  input: Input | undefined;
  error: Error | undefined;
  /** For `Outcome` to show. */
  notice: Notice | undefined;
  /** Shows a mistake that the page has found in its form, without calling the server. */
  refuse(text: ReactNode): void;
  /** Call this when the cause of the notice has changed. `Form` does, on every edit. */
  clear(): void;
}

/** Something that the person asks the server to do. It is sent once, and the page then says what came of it. */
export function useAction<Input = void, Result = unknown>(
  options: ActionOptions<Input, Result>,
): Action<Input> {
  const { send, tookEffect, ifReplyLost, onDone, success, explain } = options;
  // As a mutation, the call defers live updates and notices an ended sign-in. Its result may be secret, so none is kept.
  const { mutateAsync } = useMutation({ mutationFn: (input: Input) => send(input), gcTime: 0 });
  const { notice, show, whileActive } = useNotice();
  const [sending, setSending] = useState<{ input: Input }>();
  const [error, setError] = useState<Error>();
  // Two taps can arrive before the next render, so `run` cannot rely on state.
  const isSending = useRef(false);
  const inquiry = useRef<AbortController>(undefined);

  function setBusy(busy: { input: Input } | undefined): void {
    isSending.current = busy !== undefined;
    setSending(busy);
  }

  function clear(): void {
    if (isSending.current) return;
    inquiry.current?.abort();
    setError(undefined);
    show(undefined);
  }

  async function refresh(): Promise<void> {
    if (tookEffect && !isReloading()) await Promise.race([refreshEverything(), sleep(REFRESH_WAIT_MS)]);
  }

  async function succeed(result: Result | undefined, input: Input, otherwise?: string): Promise<void> {
    await (options.refresh?.(result) ?? refresh());
    onDone?.(result, input);
    const text = success?.(result, input) ?? otherwise;
    show(text ? { tone: 'success', text } : undefined);
    // A page that is about to reload must not offer the action again.
    if (!isReloading()) setBusy(undefined);
  }

  async function fail(failure: Error, input: Input): Promise<void> {
    if (tookEffect && isOutcomeUnknown(failure)) {
      inquiry.current = new AbortController();
      const isDone = await findOut(() => tookEffect(input), {
        cause: causeOf(failure),
        signal: inquiry.current.signal,
        report(found, mayRetry) {
          show(found);
          if (mayRetry) setBusy(undefined);
        },
      });
      if (isDone) await succeed(undefined, input, WENT_THROUGH);
      return;
    }
    setError(failure);
    if (ifReplyLost && isOutcomeUnknown(failure))
      show({ tone: 'doubt', text: `${causeOf(failure)} ${ifReplyLost}` });
    else show({ tone: 'problem', text: explain?.(failure, input) ?? causeOf(failure) });
    setBusy(undefined);
    // A refusal often means that the page is out of date, because someone else has acted first.
    await refresh();
  }

  useClearWhenFunded(error, clear);
  return {
    run(input) {
      if (isSending.current) return;
      clear();
      setBusy({ input });
      whileActive(
        mutateAsync(input).then(
          (result) => succeed(result, input),
          (failure: Error) => fail(failure, input),
        ),
      );
    },
    isBusy: sending !== undefined,
    input: sending?.input,
    error,
    notice,
    refuse(text) {
      // Taking the old message off the page first makes a repeated one come into view and be announced again.
      flushSync(clear);
      show({ tone: 'problem', text });
    },
    clear,
  };
}
