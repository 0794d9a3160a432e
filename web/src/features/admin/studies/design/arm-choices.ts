// The settings of an arm that are chosen from a list, in plain words. The other two are typed.
import type { ArmSettings } from '../../../../../../src/client/index.ts';

export type ChosenSetting = Exclude<keyof ArmSettings, 'unsignedDailyLimit' | 'explanation'>;

interface Choice<Value> {
  value: Value;
  label: string;
}

type Choices = {
  [Name in ChosenSetting]: { label: string; hint: string; choices: Choice<ArmSettings[Name]>[] };
};

const HINTS = { 'client-device': 'this device', hybrid: 'a phone', 'security-key': 'a security key' };
type Hint = keyof typeof HINTS;
const ALL_HINTS = Object.keys(HINTS) as Hint[];

const describeHints = (hints: Hint[]): string =>
  hints
    .map((hint) => HINTS[hint])
    .join(', then ')
    .replace(/^./, (letter) => letter.toUpperCase()) || 'Nothing in particular';

const HINT_ORDERS = ALL_HINTS.flatMap((first) => [
  [first],
  ...ALL_HINTS.filter((second) => second !== first).map((second) => [first, second]),
]);

export const ARM_CHOICES: Choices = {
  autofill: {
    label: 'Autofill at sign-in',
    hint: 'Whether the username field suggests the passkey. The button is always there.',
    choices: [
      { value: true, label: 'On' },
      { value: false, label: 'Off' },
    ],
  },
  authenticatorAttachment: {
    label: 'Where a new passkey is kept',
    hint: 'WebAuthn calls this the authenticator attachment.',
    choices: [
      { value: 'platform', label: 'On this device' },
      { value: 'cross-platform', label: 'On a security key or a phone' },
    ],
  },
  hints: {
    label: 'What the browser offers first',
    hint: 'Not every browser follows these hints.',
    choices: HINT_ORDERS.map((value) => ({ value, label: describeHints(value) })),
  },
  residentKey: {
    label: 'Signing in without a username',
    hint: 'Whether a new passkey must allow it. WebAuthn calls this a resident key.',
    choices: [
      { value: 'required', label: 'Required' },
      { value: 'preferred', label: 'Preferred' },
      { value: 'discouraged', label: 'Discouraged' },
    ],
  },
  userVerification: {
    label: 'PIN, fingerprint or face',
    hint: 'WebAuthn calls this user verification.',
    choices: [
      { value: 'required', label: 'Required' },
      { value: 'preferred', label: 'Preferred' },
      { value: 'discouraged', label: 'Discouraged' },
    ],
  },
  recoveryPrompt: {
    label: 'Reminder to save recovery codes',
    hint: 'On the home page. The site reminds only those whose one passkey is on one device.',
    choices: [
      { value: true, label: 'On' },
      { value: false, label: 'Off' },
    ],
  },
};

export const CHOSEN_SETTINGS = Object.keys(ARM_CHOICES) as ChosenSetting[];
export const LIMIT_LABEL = 'Daily limit without signing';
export const EXPLANATION_LABEL = 'Text beside the passkey button';

/** It also has words for an order of hints that the list does not offer, which the API can set. */
export function describeChoice(name: ChosenSetting, value: ArmSettings[ChosenSetting]): string {
  if (Array.isArray(value)) return describeHints(value);
  const choices: Choice<unknown>[] = ARM_CHOICES[name].choices;
  return choices.find((choice) => choice.value === value)?.label ?? 'As the site';
}
