// The settings that organisers can change. An option or environment variable that sets one locks it.
import { ACCOUNT_SETTINGS } from '../../accounts/declared-settings.ts';
import type { SignUpMode } from '../../accounts/schemas/ceremonies.ts';
import { LANGUAGES, type Language } from '../../base/languages.ts';
import {
  choice,
  type Declarations,
  label,
  onOff,
  type SettingType,
  wholeNumber,
} from '../../base/settings.ts';
import { amountSetting, MAX_AMOUNT_HUNDREDTHS } from '../../ledger/amounts.ts';
import { MAX_SUPPLY_HUNDREDTHS } from '../../ledger/transfers.ts';

export interface SiteOptions {
  rpName: string;
  currencyName: string;
  currencySign: string;
  signUp: SignUpMode;
  startingBalanceHundredths: number;
  creditLimitHundredths: number;
  oversight: boolean;
  sharedDevices: boolean;
  sharedAccounts: boolean;
  shop: boolean;
  defaultLanguage: Language;
}

const startingBalance: SettingType<number> = {
  ...amountSetting(MAX_SUPPLY_HUNDREDTHS),
  coerce: (value) =>
    typeof value === 'string' ? wholeNumber(0, MAX_SUPPLY_HUNDREDTHS).parse(value) : undefined,
};

// biome-ignore format: This is a table, with the help text on each setting's second line.
export const SITE_SETTINGS = {
  rpName: { ...ACCOUNT_SETTINGS.rpName, default: 'Tessera',
    help: "The site's name, on its pages and in passkey prompts." },
  currencyName: { variable: 'CURRENCY_NAME', type: label(32), default: 'credits',
    help: 'The name of the currency.' },
  currencySign: { variable: 'CURRENCY_SIGN', type: label(32), default: '¤',
    help: 'The sign of the currency.' },
  signUp: ACCOUNT_SETTINGS.signUp,
  startingBalanceHundredths: { variable: 'STARTING_BALANCE', type: startingBalance, default: '500',
    help: 'What the mint gives each new account.' },
  creditLimitHundredths: { variable: 'CREDIT_LIMIT', type: amountSetting(MAX_AMOUNT_HUNDREDTHS), default: '0',
    help: 'How far below zero a payment may take a balance.' },
  oversight: { variable: 'OVERSIGHT', type: onOff, default: 'off',
    help: 'Whether organisers see the transactions that are made from now on.' },
  sharedDevices: ACCOUNT_SETTINGS.sharedDevices,
  sharedAccounts: { variable: 'SHARED_ACCOUNTS', type: onOff, default: 'on',
    help: 'Whether members can open new shared accounts.' },
  shop: { variable: 'SHOP', type: onOff, default: 'on',
    help: 'Whether members can list and buy items.' },
  defaultLanguage: { variable: 'DEFAULT_LANGUAGE', type: choice(LANGUAGES), default: 'en',
    help: "The web app's language for a browser that asks for no supported one." },
} satisfies Declarations<SiteOptions>;

/** What each is called in the API, and in the table `site_settings`. */
export const SETTING_NAMES = [
  { option: 'rpName', field: 'name', column: 'name' },
  { option: 'currencyName', field: 'currencyName', column: 'currency_name' },
  { option: 'currencySign', field: 'currencySign', column: 'currency_sign' },
  { option: 'signUp', field: 'signUp', column: 'sign_up' },
  { option: 'startingBalanceHundredths', field: 'startingBalance', column: 'starting_balance' },
  { option: 'creditLimitHundredths', field: 'creditLimit', column: 'credit_limit' },
  { option: 'oversight', field: 'oversight', column: 'oversight' },
  { option: 'sharedDevices', field: 'sharedDevices', column: 'shared_devices' },
  { option: 'sharedAccounts', field: 'sharedAccounts', column: 'shared_accounts' },
  { option: 'shop', field: 'shop', column: 'shop' },
  { option: 'defaultLanguage', field: 'defaultLanguage', column: 'default_language' },
] as const;
