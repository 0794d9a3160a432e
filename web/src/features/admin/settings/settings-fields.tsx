// The fields that the Settings page and the first run's steps share.
import type { ReactNode } from 'react';
import type { ConsoleSettings } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich, richLabelled } from '../../../lib/language/rich.ts';
import { Checkbox } from '../../../ui/controls/checkbox.tsx';
import { Field } from '../../../ui/controls/field.tsx';
import { SegmentedControl } from '../../../ui/controls/segmented-control.tsx';
import { Select } from '../../../ui/controls/select.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { LANGUAGE_OPTIONS } from '../../language/options.ts';
import { SETTING_TEXTS, type SettingName, SIGN_UP_TEXTS } from './setting-texts.ts';
import { SettingValue } from './setting-value.tsx';
import { AMOUNT_SETTINGS, type AmountSetting, type SettingsForm } from './use-settings-form.ts';

interface Props {
  form: SettingsForm;
}

const SIGN_UP_OPTIONS = Object.entries(SIGN_UP_TEXTS).map(([value, { label }]) => ({
  value: value as ConsoleSettings['signUp'],
  label,
}));

const NAMES = [
  { name: 'name', maxLength: 200, hint: t('On every page, and when a passkey is made.') },
  { name: 'currencyName', maxLength: 32, hint: t('As in “pay in credits”.') },
  { name: 'currencySign', maxLength: 32, hint: t('It is shown with every amount.') },
] as const;

const AMOUNT_HINTS: Record<AmountSetting, string> = {
  startingBalance: t('What each new account gets. Those that exist keep what they have.'),
  creditLimit: t('How far below zero a member may pay. A time bank has one, and starts everyone at 0.'),
};

/** A setting that the server's environment decides is shown in words, with no control. */
function Setting({
  form: { saved },
  name,
  children,
}: Props & { name: SettingName; children: ReactNode }): ReactNode {
  if (!saved.locked.includes(name)) return children;
  const { label, variable } = SETTING_TEXTS[name];
  return (
    <div className="entry-lines">
      <span>{richLabelled(<strong>{label}</strong>, <SettingValue name={name} value={saved[name]} />)}</span>
      <small>
        {rich('The server sets this with {variable}, so it cannot be changed here.', {
          variable: <code translate="no">{variable}</code>,
        })}
      </small>
    </div>
  );
}

export function NameAndMoneyFields({ form }: Props): ReactNode {
  const { values, set } = form;
  return (
    <>
      {NAMES.map(({ name, ...field }) => (
        <Setting key={name} form={form} name={name}>
          <Field
            {...field}
            label={SETTING_TEXTS[name].label}
            required
            autoComplete="off"
            dir="auto"
            value={values[name]}
            onChange={(event) => set(name, event.target.value)}
          />
        </Setting>
      ))}
      {AMOUNT_SETTINGS.map((name) => (
        <Setting key={name} form={form} name={name}>
          <Field
            label={SETTING_TEXTS[name].label}
            hint={AMOUNT_HINTS[name]}
            required
            inputMode="decimal"
            autoComplete="off"
            value={values[name]}
            onChange={(event) => set(name, event.target.value)}
          />
        </Setting>
      ))}
    </>
  );
}

export function JoiningField({ form }: Props): ReactNode {
  return (
    <Setting form={form} name="signUp">
      <SegmentedControl
        legend={SETTING_TEXTS.signUp.label}
        options={SIGN_UP_OPTIONS}
        value={form.values.signUp}
        hint={SIGN_UP_TEXTS[form.values.signUp].meaning}
        onChange={(value) => form.set('signUp', value)}
      />
    </Setting>
  );
}

export function LanguageField({ form }: Props): ReactNode {
  return (
    <Setting form={form} name="defaultLanguage">
      <Select
        label={SETTING_TEXTS.defaultLanguage.label}
        hint={t('For people who have chosen no language, and whose browser asks for none of these.')}
        options={LANGUAGE_OPTIONS}
        value={form.values.defaultLanguage}
        onChange={(value) => form.set('defaultLanguage', value)}
      />
    </Setting>
  );
}

const SWITCHES = {
  shop: {
    hint: t('Any account can list items for sale, and members can buy them.'),
    ifOn: t('The items that were listed before are for sale again.'),
    ifOff: t('Nobody can list or buy. Items are kept, and sellers can still close their open orders.'),
  },
  sharedAccounts: {
    hint: t('Members can open an account for a club or a café, and use it together.'),
    ifOn: t('A new shared account gets no starting balance and no credit.'),
    ifOff: t('Nobody can open a new one. Those that exist go on working.'),
  },
  oversight: {
    hint: t(
      'Organisers see each payment and request that is made while this is on, with its amount and note, even a private one.',
    ),
    ifOn: t(
      'Oversight covers only what is made after you save. Organisers see that for good, even if you turn it off again. Members are told before they pay, request or approve.',
    ),
    ifOff: t('What was made while oversight was on stays visible to organisers.'),
  },
  sharedDevices: {
    hint: t('Everyone is signed out after 15 idle minutes, or when the browser is closed, on any device.'),
    ifOn: t(
      'This holds for your own sign-in too. Everyone who is signed in now is signed out after 15 idle minutes.',
    ),
    ifOff: t('Whoever is signed in now keeps the 15-minute limit until they sign in again.'),
  },
};

export function SwitchField({ form, name }: Props & { name: keyof typeof SWITCHES }): ReactNode {
  const { hint, ifOn, ifOff } = SWITCHES[name];
  const wanted = form.changes[name];
  return (
    <Setting form={form} name={name}>
      <Checkbox
        label={SETTING_TEXTS[name].label}
        hint={hint}
        isChecked={form.values[name]}
        onChange={(isOn) => form.set(name, isOn)}
      />
      {wanted !== undefined && <Caution>{wanted ? ifOn : ifOff}</Caution>}
    </Setting>
  );
}
