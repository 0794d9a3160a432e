import { jsx as reactJsx } from 'react/jsx-runtime';
import { withTextRuns } from './text-runs.ts';

export { Fragment } from 'react/jsx-runtime';

export const jsx: typeof reactJsx = (type, props, key) =>
  reactJsx(type, withTextRuns(type, props as object), key);

// React's two functions differ only in development, which uses `jsx-dev-runtime.ts`.
export const jsxs: typeof reactJsx = (...element) => jsx(...element);
