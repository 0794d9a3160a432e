import { type ReactNode, useContext } from 'react';
import type { Site } from '../../../../src/client/index.ts';
import { SessionContext } from '../../api/session.ts';
import { EntryPage, Page } from '../../layout/page.tsx';

/** A page that is opened signed out is given the site. Signed in, it is given an id, which these pages do not have. */
export type EitherProps = { site: Site } | { id: number };

export function useSite(props: EitherProps): Site {
  const session = useContext(SessionContext);
  const site = 'site' in props ? props.site : session?.site;
  // Not translated: only a developer can meet it.
  if (!site) throw new Error('This page needs the site.');
  return site;
}

/** The frame of a page that can be opened signed in or signed out. */
export function Frame({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return useContext(SessionContext) ? (
    <Page title={title} parent="/">
      {children}
    </Page>
  ) : (
    <EntryPage title={title}>{children}</EntryPage>
  );
}
