// The settings of an arm that are chosen from a list, in plain words. The other two are typed.
import type { ArmSettings } from '../../../../../../src/client/index.ts';
import { labelled, t } from '../../../../lib/language/messages.ts';

export type ChosenSetting = Exclude<keyof ArmSettings, 'unsignedDailyLimit' | 'explanation'>;

interface Choice<Value> {
  value: Value;
  label: string;
}

type Choices = {
  [Name in ChosenSetting]: { label: string; hint: string; choices: Choice<ArmSettings[Name]>[] };
};

const HINTS = {
  'client-device': t('This device'),
  hybrid: t('A phone'),
  'security-key': t('A security key'),
};
type Hint = keyof typeof HINTS;
const ALL_HINTS = Object.keys(HINTS) as Hint[];

const describeHints = (hints: Hint[]): string =>
  hints.map((hint) => HINTS[hint]).join(' › ') || t('Nothing in particular');

const HINT_ORDERS = ALL_HINTS.flatMap((first) => [
  [first],
  ...ALL_HINTS.filter((second) => second !== first).map((second) => [first, second]),
]);

export const ARM_CHOICES: Choices = {
  autofill: {
    label: t('Autofill at sign-in'),
    hint: t('Whether the username field suggests the passkey. The button is always there.'),
    choices: [
      { value: true, label: t('On', { context: 'setting' }) },
      { value: false, label: t('Off', { context: 'setting' }) },
    ],
  },
  authenticatorAttachment: {
    label: t('Where a new passkey is kept'),
    hint: t('WebAuthn calls this the authenticator attachment.'),
    choices: [
      { value: 'platform', label: t('On this device') },
      { value: 'cross-platform', label: t('On a security key or a phone') },
    ],
  },
  hints: {
    label: t('What the browser offers first'),
    hint: t('Not every browser follows these hints.'),
    choices: HINT_ORDERS.map((value) => ({ value, label: describeHints(value) })),
  },
  residentKey: {
    label: t('Signing in without a username'),
    hint: t('Whether a new passkey must allow it. WebAuthn calls this a resident key.'),
    choices: [
      { value: 'required', label: t('Required', { context: 'setting' }) },
      { value: 'preferred', label: t('Preferred', { context: 'setting' }) },
      { value: 'discouraged', label: t('Discouraged', { context: 'setting' }) },
    ],
  },
  userVerification: {
    label: t('PIN, fingerprint or face'),
    hint: t('WebAuthn calls this user verification.'),
    choices: [
      { value: 'required', label: t('Required', { context: 'setting' }) },
      { value: 'preferred', label: t('Preferred', { context: 'setting' }) },
      { value: 'discouraged', label: t('Discouraged', { context: 'setting' }) },
    ],
  },
  recoveryPrompt: {
    label: t('Reminder to save recovery codes'),
    hint: t('On the home page. The site reminds only those whose one passkey is on one device.'),
    choices: [
      { value: true, label: t('On', { context: 'setting' }) },
      { value: false, label: t('Off', { context: 'setting' }) },
    ],
  },
};

export const CHOSEN_SETTINGS = Object.keys(ARM_CHOICES) as ChosenSetting[];
export const LIMIT_LABEL = t('Daily limit without signing');
export const EXPLANATION_LABEL = t('Text beside the passkey button');

/** It also has words for an order of hints that the list does not offer, which the API can set. */
export function describeChoice(name: ChosenSetting, value: ArmSettings[ChosenSetting]): string {
  if (Array.isArray(value)) return describeHints(value);
  const choices: Choice<unknown>[] = ARM_CHOICES[name].choices;
  return choices.find((choice) => choice.value === value)?.label ?? t('As the site');
}

/** A line for each choice in which an arm differs from the site. */
export function describeChoices(settings: Pick<ArmSettings, ChosenSetting>): string[] {
  return CHOSEN_SETTINGS.filter((name) => settings[name] !== undefined).map((name) =>
    labelled(ARM_CHOICES[name].label, describeChoice(name, settings[name])),
  );
}
