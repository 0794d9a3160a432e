import { type ReactNode, useEffect, useRef } from 'react';
import { Link } from 'wouter';
import logo from '../logo.svg';

interface PageProps {
  title: string;
  /** For a page whose content already says what it is. Screen readers still get the title. */
  isTitleHidden?: boolean;
  above?: ReactNode;
  children: ReactNode;
}

export function Page({ title, isTitleHidden = false, above, children }: PageProps): ReactNode {
  return (
    <main className="page">
      {above}
      <Title title={title} isHidden={isTitleHidden} />
      {children}
    </main>
  );
}

/** The frame of the pages before the sign-in. */
export function EntryPage({ title, children }: PageProps): ReactNode {
  return (
    <main className="entry">
      <img src={logo} alt="" width={56} height={56} />
      <Title title={title} isHidden={false} />
      {children}
    </main>
  );
}

/** The frame of the developers' pages, which need no sign-in. */
export function ToolPage({ title, children }: PageProps): ReactNode {
  return (
    <>
      <header className="tool-bar">
        <Link className="wordmark" href="/">
          <img src={logo} alt="" width={28} height={28} /> Tessera
        </Link>
        <nav aria-label="For developers">
          <Link href="/docs">API</Link>
          <Link href="/app/debugger">Debugger</Link>
        </nav>
      </header>
      <main className="tool">
        <Title title={title} isHidden={false} />
        {children}
      </main>
    </>
  );
}

function Title({ title, isHidden }: { title: string; isHidden: boolean }): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  // A new page starts at its top, for the eye and for the keyboard, as it would after a full load.
  useEffect(() => {
    if (!location.hash) window.scrollTo(0, 0);
    if (!document.activeElement?.closest('main')) heading.current?.focus({ preventScroll: true });
  }, []);
  return (
    <>
      <title>{title === 'Tessera' ? title : `${title} · Tessera`}</title>
      <h1 ref={heading} tabIndex={-1} className={isHidden ? 'visually-hidden' : undefined}>
        {title}
      </h1>
    </>
  );
}
