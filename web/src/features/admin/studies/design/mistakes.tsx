// Shows a refusal at the field that it names.
import { createContext, type ReactNode, useContext } from 'react';
import { causeOf, faultOfField } from '../../../../api/errors.ts';
import { Message } from '../../../../ui/display/message.tsx';

export interface Mistake {
  /** The path of a `Place`. */
  place: string;
  text: string;
}

export const MistakeContext = createContext<Mistake | undefined>(undefined);

export const useIsMistaken = (path: string): true | undefined =>
  useContext(MistakeContext)?.place === path || undefined;

/** A field or a group of them, with its path in the design, such as `arms[0].name`. */
export function Place({ path, children }: { path: string; children: ReactNode }): ReactNode {
  const mistake = useContext(MistakeContext);
  return (
    <div className="stack study-place" data-path={path}>
      {children}
      <Message>{mistake?.place === path && mistake.text}</Message>
    </div>
  );
}

/** Unfolds and focuses the narrowest `Place` that holds the error's field. It gives nothing if the form has none. */
export function revealMistake(error: Error & { field?: string }): Mistake | undefined {
  const { field } = error;
  const element = [...document.querySelectorAll<HTMLElement>('[data-path]')].findLast(({ dataset }) =>
    ['.', '['].some((next) => `${field}.`.startsWith(dataset.path + next)),
  );
  const place = element?.dataset.path;
  if (!element || !place) return undefined;
  for (let fold = element.closest('details'); fold; fold = fold.parentElement?.closest('details') ?? null)
    fold.open = true;
  element.querySelector<HTMLElement>('input, select, textarea')?.focus();
  // The path is for programs. Beside its field, the sentence needs none.
  return { place, text: place === field ? faultOfField(error) : causeOf(error) };
}
