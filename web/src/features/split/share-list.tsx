import type { ReactNode } from 'react';
import type { Person } from '../../../../src/client/index.ts';
import './split.css';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { Amount } from '../../parts/amount.tsx';
import { Identity } from '../../parts/person.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { List } from '../../ui/display/list.tsx';

export interface TypedShare {
  person: Person;
  typedAmount: string;
}

interface ShareListProps {
  shares: TypedShare[];
  /** Each share of an equal split, in hundredths. When it is `undefined`, each share gets an input field. */
  equalAmounts: number[] | undefined;
  onChange(shares: TypedShare[]): void;
}

export function ShareList({ shares, equalAmounts, onChange }: ShareListProps): ReactNode {
  const { formatForInput } = useSession();
  return (
    <List
      label={t('Shares', { context: 'of a bill' })}
      look="plain"
      items={shares.map((share) => ({ ...share, id: share.person.id }))}
    >
      {({ person, typedAmount }, index) => (
        <div className="person share-row">
          <Identity person={person} />
          <span className="share-controls">
            {equalAmounts ? (
              <Amount of={(equalAmounts[index] ?? 0) / 100} />
            ) : (
              <span className="field">
                <input
                  aria-label={t('Share of {person}', { person: `@${person.username}` })}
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
              aria-label={t('Remove {person}', { person: `@${person.username}` })}
              onClick={() => onChange(shares.toSpliced(index, 1))}
            >
              <Icon name="remove" />
            </button>
          </span>
        </div>
      )}
    </List>
  );
}
