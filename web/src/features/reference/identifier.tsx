import { Fragment, type ReactNode } from 'react';

/** A name from the API. It is never translated, and a narrow screen breaks it between its words. */
export function Identifier({ children }: { children: string }): ReactNode {
  const words = [...children.matchAll(/.+?(?:(?<=[_.])|(?<=[a-z])(?=[A-Z])|$)/gs)];
  return (
    <span translate="no">
      {words.map(({ 0: word, index }) => (
        <Fragment key={index}>
          {index > 0 && <wbr />}
          {word}
        </Fragment>
      ))}
    </span>
  );
}
