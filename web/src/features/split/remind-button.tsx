import type { ReactNode } from 'react';
import type { KeptSplit } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { DAY_MS } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Button } from '../../ui/controls/button.tsx';
import { Age } from '../../ui/display/age.tsx';
import { sharesThatAre } from './progress.tsx';

/** When each of those who have not answered was last reminded, or 0. */
const remindersOf = (split: KeptSplit): number[] =>
  sharesThatAre(split, 'pending').map(({ dateReminded = 0 }) => dateReminded);

export function RemindButton({ split }: { split: KeptSplit }): ReactNode {
  const reminders = remindersOf(split);
  const latest = Math.max(0, ...reminders);
  const remind = useAction({
    send: (_latestBefore: number) => tessera.remindOfSplit(split.id),
    tookEffect: async (latestBefore) =>
      remindersOf(await tessera.getSplit(split.id)).some((date) => date > latestBefore),
    success: (result) =>
      result &&
      t('{count, plural, one {One person was reminded.} other {# people were reminded.}}', {
        count: result.reminded,
      }),
  });
  const isAnyoneDue = reminders.some((date) => Date.now() - date * 1000 >= DAY_MS);
  return (
    <>
      <Outcome of={remind} />
      {reminders.length > 0 && (
        <Button isGuarded disabled={remind.isBusy || !isAnyoneDue} onClick={() => remind.run(latest)}>
          {t('Remind the rest')}
        </Button>
      )}
      {latest > 0 && !isAnyoneDue && (
        <small>
          {rich('Reminded {timeAgo}. You can do that once a day.', { timeAgo: <Age of={latest} /> })}
        </small>
      )}
    </>
  );
}
