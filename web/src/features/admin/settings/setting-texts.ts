import type { ConsoleSettings } from '../../../../../src/client/index.ts';

export type SettingName = Exclude<keyof ConsoleSettings, 'locked'>;

/** What each setting is called, and the server's variable that locks it. */
export const SETTING_TEXTS: Record<SettingName, { label: string; variable: string }> = {
  name: { label: 'Name of the site', variable: 'RP_NAME' },
  currencyName: { label: 'Name of the currency', variable: 'CURRENCY_NAME' },
  currencySign: { label: 'Currency sign', variable: 'CURRENCY_SIGN' },
  startingBalance: { label: 'Starting balance', variable: 'STARTING_BALANCE' },
  creditLimit: { label: 'Credit limit', variable: 'CREDIT_LIMIT' },
  signUp: { label: 'Who may join', variable: 'SIGNUP' },
  sharedAccounts: { label: 'Shared accounts', variable: 'SHARED_ACCOUNTS' },
  shop: { label: 'Shop', variable: 'SHOP' },
  oversight: { label: 'Oversight', variable: 'OVERSIGHT' },
  sharedDevices: { label: 'Shared computers', variable: 'SHARED_DEVICES' },
};

export const SIGN_UP_TEXTS: Record<ConsoleSettings['signUp'], { label: string; meaning: string }> = {
  open: { label: 'Anyone', meaning: 'Anyone who can reach this site can create an account.' },
  invite: {
    label: 'Invited',
    meaning: 'Only people with an invite or a card from you can create an account.',
  },
  closed: {
    label: 'Nobody',
    meaning: 'Nobody can create an account, even with an invite. Members can still sign in.',
  },
};
