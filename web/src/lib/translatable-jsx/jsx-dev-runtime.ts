import { jsxDEV as reactJsx } from 'react/jsx-dev-runtime';
import { withTextRuns } from './text-runs.ts';

export { Fragment } from 'react/jsx-dev-runtime';

export const jsxDEV: typeof reactJsx = (type, props, key, isStatic, ...source) => {
  const changed: { children?: unknown } = withTextRuns(type, props as object);
  return reactJsx(type, changed, key, isStatic && Array.isArray(changed.children), ...source);
};
