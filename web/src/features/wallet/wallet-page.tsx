import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'wouter';
import { TesseraError } from '../../../../src/client/index.ts';
import { useFreshBalance, useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { useDebounced } from '../../lib/use-debounced.ts';
import { LargeAmount } from '../../parts/amount.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { Caution } from '../../ui/display/caution.tsx';
import { Message } from '../../ui/display/message.tsx';
import { BalanceChart } from './balance-chart.tsx';
import { DebtNote } from './debt-note.tsx';
import { MovementSearch } from './movement-search.tsx';
import { PeriodPicker, readPeriod } from './period.tsx';
import { balanceHistoryQuery, type Days, latestMovementIDQuery } from './queries.ts';
import { StatementForm, StatementTotals } from './statement.tsx';
import './wallet.css';
import { t } from '../../lib/language/messages.ts';

// The history counts against the rate limit for costly requests, which is 30 a minute.
const HISTORY_PAUSE_MS = 3000;
const SOON_MS = 50;

function browsersTimeZone(): string | undefined {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  return timeZone === 'Etc/Unknown' ? undefined : timeZone;
}

export function WalletPage(): ReactNode {
  const { me } = useSession();
  const [knownZone, setKnownZone] = useState(browsersTimeZone);
  const timeZone = knownZone || 'UTC';
  const period = readPeriod(useSearchParams()[0], timeZone);
  // A year that is being typed passes through three wrong ones.
  const days = { from: useDebounced(period.from), to: useDebounced(period.to), timeZone };
  const isBackwards = days.to !== '' && days.to < days.from;
  const { history, isBehind } = useHistory(days, !isBackwards);
  // The server may not know a zone that the browser does.
  if (knownZone && history.error instanceof TesseraError && history.error.field === 'timeZone')
    setKnownZone(undefined);

  return (
    <Page title={t('Wallet')} parent="/">
      <section className="card stack" aria-label={t('Balance')}>
        <div>
          <small>{t('Balance')}</small>
          <LargeAmount of={me.balance} />
          <DebtNote />
        </div>
        <PeriodPicker period={period} />
        {!knownZone && (
          <Caution>
            {t("This device's time zone is not known, so these days and the statement are in UTC.")}
          </Caution>
        )}
        <Message>{isBackwards && t('The last day must not be before the first day.')}</Message>
        {!isBackwards && (
          <Loaded query={history}>
            {(data) => (
              <div className="stack period-summary" aria-busy={isBehind}>
                <BalanceChart key={`${days.from} ${days.to}`} points={data.points} endsNow={days.to === ''} />
                <StatementTotals history={data} />
              </div>
            )}
          </Loaded>
        )}
      </section>
      {!isBackwards && (
        <>
          {/* With other days it starts afresh, so that no old refusal stays. */}
          <StatementForm
            key={`${days.from} ${days.to}`}
            days={{ from: period.from, to: period.to, timeZone }}
          />
          <h2>{t('Movements')}</h2>
          <MovementSearch days={days} />
        </>
      )}
    </Page>
  );
}

/** It is too costly to read on every event, so it is read again when the account has a movement that it lacks. */
function useHistory(days: Days, enabled: boolean) {
  const { me } = useSession();
  const latestID = useQuery(latestMovementIDQuery(me.id)).data;
  useFreshBalance(latestID);
  const lacksLatest = (seenID = 0): boolean => seenID < (latestID ?? 0);
  const history = useQuery({
    ...balanceHistoryQuery(me.id, days),
    enabled,
    refetchInterval: ({ state: { data, dataUpdatedAt, errorUpdatedAt } }) =>
      lacksLatest(data?.latestMovementID) &&
      Math.max(SOON_MS, Math.max(dataUpdatedAt, errorUpdatedAt) + HISTORY_PAUSE_MS - Date.now()),
  });
  return { history, isBehind: history.isPlaceholderData || lacksLatest(history.data?.latestMovementID) };
}
