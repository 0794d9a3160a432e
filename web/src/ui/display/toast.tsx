import { type ReactNode, useEffect } from 'react';
import { createStore } from '../../lib/store.ts';
import { Message, type Tone } from './message.tsx';

export interface Notice {
  tone: Tone;
  text: ReactNode;
}

const latest = createStore<Notice | undefined>(undefined);

/** For a message whose place on the page is gone, such as that of a row which has left its list. */
export const showToast = (notice: Notice): void => latest.set(notice);

/** Floats above the page until the person does something else. */
export function Toast(): ReactNode {
  const notice = latest.useValue();
  useEffect(() => {
    const listening = new AbortController();
    for (const type of ['click', 'input', 'popstate'])
      addEventListener(type, () => latest.set(undefined), { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);
  return <Message tone={notice?.tone}>{notice?.text}</Message>;
}
