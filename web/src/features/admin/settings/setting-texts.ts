import type { ConsoleSettings } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';

export type SettingName = Exclude<keyof ConsoleSettings, 'locked'>;

/** What each setting is called, and the server's variable that locks it. */
export const SETTING_TEXTS: Record<SettingName, { label: string; variable: string }> = {
  name: { label: t('Name of the site'), variable: 'RP_NAME' },
  currencyName: { label: t('Name of the currency'), variable: 'CURRENCY_NAME' },
  currencySign: { label: t('Currency sign'), variable: 'CURRENCY_SIGN' },
  startingBalance: { label: t('Starting balance'), variable: 'STARTING_BALANCE' },
  creditLimit: { label: t('Credit limit'), variable: 'CREDIT_LIMIT' },
  signUp: { label: t('Who may join'), variable: 'SIGNUP' },
  defaultLanguage: { label: t('Default language'), variable: 'DEFAULT_LANGUAGE' },
  sharedAccounts: { label: t('Shared accounts'), variable: 'SHARED_ACCOUNTS' },
  shop: { label: t('Shop'), variable: 'SHOP' },
  oversight: { label: t('Oversight'), variable: 'OVERSIGHT' },
  sharedDevices: { label: t('Shared computers'), variable: 'SHARED_DEVICES' },
};

export const SIGN_UP_TEXTS: Record<ConsoleSettings['signUp'], { label: string; meaning: string }> = {
  open: { label: t('Anyone'), meaning: t('Anyone who can reach this site can create an account.') },
  invite: {
    label: t('Invited', { context: 'who may join' }),
    meaning: t('Only people with an invite or a card from you can create an account.'),
  },
  closed: {
    label: t('Nobody'),
    meaning: t('Nobody can create an account, even with an invite. Members can still sign in.'),
  },
};
