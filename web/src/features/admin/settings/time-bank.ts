import type { ConsoleSettings } from '../../../../../src/client/index.ts';

/** Its members start with nothing and pay on credit, so their balances are meant to add up to zero. */
export const isTimeBank = ({ startingBalance, creditLimit }: ConsoleSettings): boolean =>
  startingBalance === 0 && creditLimit > 0;
