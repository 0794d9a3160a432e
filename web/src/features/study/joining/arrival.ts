// What a study's link brings. It leaves the address at once, and stays in that entry of the history, so a reload keeps it
// and the next person's link does not.
import { useLayoutEffect } from 'react';
import { useLocation } from 'wouter';
import { useHistoryState, useLocationProperty } from 'wouter/use-browser-location';
import { browserValue } from '../../../lib/tab-storage.ts';

const ID_PARAMETERS = ['id', 'PROLIFIC_PID', 'workerId'];
const SOMEONE_ELSE = 'someone-else';

export interface Arrival {
  externalID?: string;
  /** They have said that they are not the participant whom this browser knows. */
  isSomeoneElse?: boolean;
  /** They have said that they joined before the study closed or filled up. */
  isReturning?: boolean;
  /** Once they have agreed. With it, agreeing again after a lost reply draws no second arm. */
  joinKey?: string;
}

function readAddress(): Arrival | undefined {
  const fields = new URLSearchParams(`${location.search}&${location.hash.slice(1)}`);
  const externalID = ID_PARAMETERS.map((name) => fields.get(name)?.trim()).find(Boolean);
  const isSomeoneElse = fields.has(SOMEONE_ELSE);
  return externalID || isSomeoneElse ? { externalID, isSomeoneElse } : undefined;
}

export function useArrival(isSignedIn: boolean): [Arrival, (arrival: Arrival) => void] {
  const [path, navigate] = useLocation();
  const kept = useHistoryState<{ arrival?: Arrival } | null>()?.arrival;
  const address = useLocationProperty(() => location.pathname + location.search + location.hash);
  // Signing out must load the page anew, which a change of only the address's fragment would not do.
  const bareAddress = isSignedIn ? `${path}?signed-in` : path;
  const keep = (arrival: Arrival): void => navigate(bareAddress, { replace: true, state: { arrival } });
  const arrival = readAddress() ?? kept ?? {};
  useLayoutEffect(() => {
    if (address !== bareAddress) keep(arrival);
  });
  return [arrival, keep];
}

/** The link again, for after a sign-out. That wipes the tab, and on a shared computer the address's query too. */
export function addressForNextPerson({ externalID }: Arrival): string {
  return `${location.pathname}#${new URLSearchParams({ [SOMEONE_ELSE]: '', id: externalID ?? '' })}`;
}

/** Who last joined in this browser, with a mark of their recruiting id. */
const lastJoined = browserValue<{ participant: string; mark: number }>('study link');

/** Tells two ids apart, and is too short to give one back. */
const markOf = (externalID: string): number =>
  [...externalID].reduce((mark, letter) => (mark * 131 + letter.charCodeAt(0)) % 1_000_003, 0);

export function noteJoined(participant: string, { externalID }: Arrival): void {
  lastJoined.set(externalID ? { participant, mark: markOf(externalID) } : undefined);
}

export const forgetJoined = (): void => lastJoined.set(undefined);

/** Whether whoever has arrived is the participant whom this browser knows. It gives nothing if only they can tell. */
export function isSamePerson(
  { externalID, isSomeoneElse }: Arrival,
  participant: string,
): boolean | undefined {
  if (isSomeoneElse) return false;
  const last = lastJoined.get();
  return externalID && last?.participant === participant ? last.mark === markOf(externalID) : undefined;
}
