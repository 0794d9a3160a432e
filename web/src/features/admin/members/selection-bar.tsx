import { type ReactNode, useState } from 'react';
import { t } from '../../../lib/language/messages.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { MoneyLinks } from '../money/money-links.tsx';
import { GroupForm } from './group-form.tsx';
import { MAX_SELECTED, type Selection } from './use-selection.ts';

/** What can be done to the selected people. It follows the list, so that no row moves when it appears. */
export function SelectionBar({ selection }: { selection: Selection }): ReactNode {
  const { people } = selection;
  const [isGrouping, setIsGrouping] = useState(false);
  return (
    <section className="card stack selection-bar" aria-label={t('Selected people')}>
      <div className="row">
        <strong aria-live="polite">
          {people.length === MAX_SELECTED
            ? t('{count, plural, one {# selected} other {# selected}}, which is the most at a time', {
                count: people.length,
              })
            : t('{count, plural, one {# selected} other {# selected}}', { count: people.length })}
        </strong>
        <Button look="text" onClick={() => selection.set(people, false)}>
          {t('Select none')}
        </Button>
      </div>
      {isGrouping ? (
        <GroupForm people={people} onClose={() => setIsGrouping(false)} />
      ) : (
        <div className="actions small">
          <MoneyLinks people={people} />
          <Button onClick={() => setIsGrouping(true)}>{t('Group', { context: 'verb' })}</Button>
        </div>
      )}
    </section>
  );
}
