import type { ReactNode } from 'react';

function publishHeight(element: HTMLDivElement): () => void {
  const observer = new ResizeObserver(() =>
    // The page's layout depends on this, and must not change while the browser reports sizes.
    requestAnimationFrame(() =>
      document.documentElement.style.setProperty('--floating-height', `${element.offsetHeight}px`),
    ),
  );
  observer.observe(element);
  return () => observer.disconnect();
}

/** Holds the notices that float above the page. The stylesheets get its height, to keep the page's content clear of it. */
export function Floating({ children }: { children: ReactNode }): ReactNode {
  return (
    <div ref={publishHeight} className="floating">
      {children}
    </div>
  );
}
