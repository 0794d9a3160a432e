import type { ReactNode } from 'react';
import type { Person } from '../../../src/client/index.ts';
import { withoutRepeats } from '../api/paging.ts';
import { useSession } from '../api/session.ts';
import { Avatar } from './avatar.tsx';
import { Username } from './person.tsx';

interface EntryProps {
  avatarOf: Person;
  /** Everyone whom the headline names. Their usernames are shown below it. */
  named: Person[];
  headline: ReactNode;
  /** Beside the headline, such as an amount. */
  aside?: ReactNode;
  /** A user's own words. */
  note?: ReactNode;
  /** Small print, such as the time. */
  details: ReactNode;
  controls?: ReactNode;
}

/** A row that tells what someone did: a payment, a notification or a comment. */
export function Entry({ avatarOf, named, headline, aside, note, details, controls }: EntryProps): ReactNode {
  const { me } = useSession();
  return (
    <div className="transaction">
      <Avatar person={avatarOf} />
      <div className="top-line">
        <p className="headline">{headline}</p>
        {aside}
      </div>
      {note && (
        <p className="note" dir="auto">
          {note}
        </p>
      )}
      <div className="footer">
        <small className="details">
          {withoutRepeats(named).map(
            (person) => person.id !== me.id && <Username key={person.id} person={person} />,
          )}
          {details}
        </small>
        {controls}
      </div>
    </div>
  );
}
