import { type ReactNode, useContext, useEffect, useLayoutEffect, useRef } from 'react';
import { Link } from 'wouter';
import { SessionContext } from '../api/session.ts';
import { siteName } from '../api/site-name.ts';
import { t } from '../lib/language/messages.ts';
import { Icon } from '../ui/display/icon.tsx';
import { Loading } from '../ui/display/loading.tsx';
import { cameByTraversal, hasPrevious, lastFollowedLink } from './history.ts';
import logo from './logo.svg';
import { SiteName, Wordmark } from './wordmark.tsx';

interface PageProps {
  title: string;
  children: ReactNode;
}

interface AppPageProps extends PageProps {
  /** Stands for the title on the page itself, where that has a part which must not be translated. */
  heading?: ReactNode;
  /** For a page whose content already says what it is. Screen readers still get the title. */
  isTitleHidden?: boolean;
  /** The title names someone. It is then kept out of a shared computer's history, where the next person could read it. */
  isTitlePersonal?: boolean;
  isWide?: boolean;
  /** Where "Back" leads someone who came straight here. An installed app has no other back button. */
  parent?: string;
  lead?: ReactNode;
}

export function Page({
  title,
  heading,
  isTitleHidden = false,
  isTitlePersonal,
  isWide,
  parent,
  lead,
  children,
}: AppPageProps): ReactNode {
  const isShared = useContext(SessionContext)?.site.sharedSecondsLeft !== undefined;
  return (
    <main className={isWide ? 'page wide' : 'page'}>
      <header className={isTitleHidden && !parent ? 'visually-hidden' : 'page-header'}>
        {parent && <BackLink parent={parent} />}
        <Title title={isShared && isTitlePersonal ? undefined : title} isHidden={isTitleHidden}>
          {heading ?? title}
        </Title>
      </header>
      {lead && <p className="explanation">{lead}</p>}
      {children}
    </main>
  );
}

function BackLink({ parent }: { parent: string }): ReactNode {
  return (
    <Link
      className="icon-button"
      href={parent}
      replace
      aria-label={t('Back')}
      onClick={(event) => {
        if (!hasPrevious()) return;
        event.preventDefault();
        history.back();
      }}
    >
      <Icon name="back" />
    </Link>
  );
}

/** The frame of the pages before the sign-in. Without a title, it has the site's name. */
export function EntryPage({ title, children }: Partial<PageProps>): ReactNode {
  return (
    <main className="entry">
      <img src={logo} alt="" width={56} height={56} />
      <Title title={title} isHidden={false} />
      {children}
    </main>
  );
}

/** The frame of the developers' pages, which need no sign-in and are in English only. */
export function ToolPage({ title, children }: PageProps): ReactNode {
  return (
    <>
      <header className="tool-bar">
        <Link className="wordmark" href="/">
          <Wordmark />
        </Link>
        <nav aria-label={t('For developers')}>
          <Link href="/docs">{t('API')}</Link>
          <Link href="/app/debugger">{t('Debugger')}</Link>
        </nav>
      </header>
      <main className="tool" lang="en" dir="ltr">
        <Title title={title} isHidden={false} />
        {children}
      </main>
    </>
  );
}

export function LoadingPage(): ReactNode {
  return (
    <main className="page">
      <Loading />
    </main>
  );
}

function Title({
  title,
  isHidden,
  children,
}: {
  title: string | undefined;
  isHidden: boolean;
  children?: ReactNode;
}): ReactNode {
  const name = siteName.useValue();
  const heading = useRef<HTMLHeadingElement>(null);
  // After client-side navigation, reset the scroll position and the keyboard's focus, as a full page load would.
  useLayoutEffect(() => {
    if (!location.hash && !cameByTraversal()) window.scrollTo(0, 0);
  }, []);
  useEffect(() => {
    if (!document.activeElement?.closest('main'))
      (lastFollowedLink() ?? heading.current)?.focus({ preventScroll: true });
  }, []);
  return (
    <>
      <title>{title === undefined ? name : `${title} · ${name}`}</title>
      <h1 ref={heading} tabIndex={-1} className={isHidden ? 'visually-hidden' : undefined}>
        {children ?? title ?? <SiteName />}
      </h1>
    </>
  );
}
