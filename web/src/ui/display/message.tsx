import { type ReactNode, useLayoutEffect, useRef } from 'react';

const SETTLING_MS = 3000;

export type Tone = 'problem' | 'success' | 'doubt';

interface MessageProps {
  tone?: Tone;
  /** Nothing is shown while this is empty. */
  children: ReactNode;
}

/**
 * A result or a refusal. When it appears or its text changes, screen readers announce it, and it scrolls into view
 * together with the button that was pressed.
 */
export function Message({ tone = 'problem', children }: MessageProps): ReactNode {
  const region = useRef<HTMLDivElement>(null);
  const shownText = useRef('');
  useLayoutEffect(() => {
    const text = region.current?.textContent ?? '';
    if (region.current && text !== '' && text !== shownText.current) keepInView(region.current);
    shownText.current = text;
  });
  // The region is there while it is empty, because screen readers ignore one that arrives with its text.
  return (
    <div ref={region} className="message-region" aria-live="polite">
      {children ? (
        <p className="message" data-tone={tone} role={tone === 'success' ? 'status' : 'alert'}>
          {children}
        </p>
      ) : null}
    </div>
  );
}

/** What is still loading above the message can push it away again. That is undone, until the person takes over. */
function keepInView(message: HTMLElement): void {
  bringIntoView(message);
  const topOf = (): number => Math.round(message.getBoundingClientRect().top + scrollY);
  const firstTop = topOf();
  const observer = new ResizeObserver(() => {
    if (message.textContent !== '' && topOf() !== firstTop) bringIntoView(message);
  });
  observer.observe(document.body);
  const stop = (): void => observer.disconnect();
  const signal = AbortSignal.timeout(SETTLING_MS);
  signal.addEventListener('abort', stop);
  for (const type of ['pointerdown', 'wheel', 'keydown'])
    addEventListener(type, stop, { signal, passive: true });
}

function bringIntoView(message: HTMLElement): void {
  // Safari gives a tapped button no focus, so the button is found by its place after the message.
  const button = message.nextElementSibling;
  if (button?.matches('.button, .actions')) button.scrollIntoView({ block: 'nearest' });
  message.scrollIntoView({ block: 'nearest' });
}
