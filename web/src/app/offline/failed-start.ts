import { failureText } from './failure-text.ts';
import { reloadIfThatHelps } from './site-check.ts';

function element(tag: string, className: string, ...content: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...content);
  return made;
}

/** The page of `ErrorBoundary`, drawn without React, which is among what has failed to load. */
export function showFailedStart(error: unknown): void {
  reportError(error);
  const { title, lead, reload } = failureText();
  // Not translated: class names.
  const button = element('button', 'button primary', reload);
  button.addEventListener('click', () => location.reload());
  const page = element('main', 'entry', element('h1', '', title), element('p', 'lead', lead), button);
  document.getElementById('root')?.replaceChildren(page);
  void reloadIfThatHelps();
}
