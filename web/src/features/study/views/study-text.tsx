import type { ReactNode } from 'react';
import './views.css';

/** A long text of the organiser's. Each paragraph has its own direction, since a consent form can be in two languages. */
export function StudyText({ children }: { children: string }): ReactNode {
  return children.split(/\n\s*\n/).map((paragraph, index) => (
    <p key={index} className="study-text" dir="auto">
      {paragraph}
    </p>
  ));
}
