import type { ReactNode } from 'react';
import type { Person } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Amount } from '../../parts/amount.tsx';
import { Identity } from '../../parts/person.tsx';
import { Icon } from '../../ui/display/icon.tsx';

export interface Share {
  person: Person;
  typedAmount: string;
}

interface ShareListProps {
  shares: Share[];
  /** Each share of an equal split, in hundredths. When it is `undefined`, each share gets an input field. */
  equalAmounts: number[] | undefined;
  onChange(shares: Share[]): void;
}

export function ShareList({ shares, equalAmounts, onChange }: ShareListProps): ReactNode {
  const { formatForInput } = useSession();
  return (
    <ul className="rows" aria-label="Shares">
      {shares.map(({ person, typedAmount }, index) => (
        <li key={person.id} className="person">
          <Identity person={person} />
          {equalAmounts ? (
            <Amount of={(equalAmounts[index] ?? 0) / 100} />
          ) : (
            <span className="field share">
              <input
                aria-label={`Share of @${person.username}`}
                inputMode="decimal"
                autoComplete="off"
                placeholder={formatForInput(0)}
                required
                value={typedAmount}
                onChange={(event) =>
                  onChange(shares.with(index, { person, typedAmount: event.target.value }))
                }
              />
            </span>
          )}
          <button
            type="button"
            className="reaction"
            aria-label={`Remove @${person.username}`}
            onClick={() => onChange(shares.toSpliced(index, 1))}
          >
            <Icon name="remove" />
          </button>
        </li>
      ))}
    </ul>
  );
}
