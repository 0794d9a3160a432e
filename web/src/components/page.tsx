import { type ReactNode, useEffect, useRef } from 'react';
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

function Title({ title, isHidden }: { title: string; isHidden: boolean }): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  // A new page starts at its top, for the eye and for the keyboard, as it would after a full load.
  useEffect(() => {
    window.scrollTo(0, 0);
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
