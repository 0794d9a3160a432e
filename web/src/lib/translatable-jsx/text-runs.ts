// A browser's translator replaces the page's text nodes with its own. React keeps a reference to every text node that
// has a sibling, so it would then update a node that is no longer shown, or throw when it removes one. It keeps none to
// an element's only child. So the app's JSX runtime gives each run of text among siblings an element of its own.
import { createElement, type ElementType, Fragment } from 'react';

// An element of our own is inline, and matches no rule of the stylesheets.
const TEXT_RUN = 'text-run';

const isText = (child: unknown): child is string | number =>
  typeof child === 'string' || typeof child === 'number';
const isNothing = (child: unknown): boolean => child == null || typeof child === 'boolean';
const joinText = (children: unknown[]): string => children.filter(isText).join('');

/** Every child keeps its index, which is how React recognises it from one render to the next. */
function wrapRuns(children: unknown[]): unknown[] {
  let run: unknown[] = [];
  return children.map((child, index) => {
    if (Array.isArray(child)) return wrapRuns(child);
    if (!isText(child) && !isNothing(child)) return child;
    run.push(child);
    const next = children[index + 1];
    if (index + 1 < children.length && (isText(next) || isNothing(next))) return null;
    const text = joinText(run);
    run = [];
    return text === '' ? null : createElement(TEXT_RUN, { key: `${TEXT_RUN} ${index}` }, text);
  });
}

export function withTextRuns(type: ElementType, props: { children?: unknown }): object {
  const { children } = props;
  // A fragment's children end up among the fragment's own siblings.
  if (type === Fragment && isText(children)) return { children: createElement(TEXT_RUN, null, children) };
  if (!Array.isArray(children)) return props;
  const isAllText = type !== Fragment && children.every((child) => isText(child) || isNothing(child));
  return { ...props, children: isAllText ? joinText(children) : wrapRuns(children) };
}
