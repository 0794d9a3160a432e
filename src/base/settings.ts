// The form in which a setting is declared, and the types of value that many settings share.

export interface SettingType<T> {
  /** Completes the sentence "It must be …". */
  expected: string;
  /** Replaces `expected` for an environment variable, where that is written differently. */
  expectedText?: string;
  /** Judges the value that a program passes as an option. */
  accepts?(value: unknown): boolean;
  /** Converts a value that has the wrong type but has always worked, such as 0 for `false`. */
  coerce?(value: unknown): T | undefined;
  /** Reads an environment variable. It returns `undefined` for bad text, and `null` for text that means "unset". */
  parse?(text: string, readFile: (path: string) => Uint8Array): T | null | undefined;
}

export interface Setting<T = unknown> {
  type: SettingType<T>;
  variable?: string;
  help?: string;
  /** The default is written as the environment variable would be. */
  default?: string;
  /** Describes a default that depends on other settings, or that the WebAuthn library applies. */
  whenUnset?: string;
  isRequired?: boolean;
  /** Keeps the value out of error messages. */
  isSecret?: boolean;
  /** Throws a `WebAuthnError` for a value that has the right type and still cannot work. */
  check?(value: NonNullable<T>): unknown;
}

/** An object of options: either all of a program's options, or a nested object such as `attestation`. */
export interface Group<Options = unknown> {
  members: Record<string, Setting | Group>;
  /** These members have no environment variable, and are passed on as they are. */
  otherMembers?: readonly string[];
  /** These unknown names draw a warning. Any other unknown name stops the start. */
  onlyWarnsOf?: 'all' | readonly string[];
  /** Hands the members to the WebAuthn library, which throws if they cannot work. */
  tryOut?(members: NonNullable<Options>): unknown;
}

/** Makes the compiler insist on one declaration, of the right type, for each option. */
export type Declarations<Options> = {
  [Name in keyof Options]-?: Setting<Options[Name]> | Group<Options[Name]>;
};

export function choice<const T extends string>(choices: readonly T[]): SettingType<T> {
  return {
    expected: `one of ${choices.join(', ')}`,
    accepts: (value) => choices.includes(value as T),
    parse: (text) => choices.find((known) => known.toLowerCase() === text.toLowerCase()),
  };
}

export const onOff: SettingType<boolean> = {
  expected: 'true or false',
  expectedText: 'one of on, off',
  accepts: (value) => typeof value === 'boolean',
  // Text such as "off" is not converted, since it used to count as true.
  coerce: (value) => (!value || /^(1|true|on|yes)$/i.test(String(value)) ? Boolean(value) : undefined),
  parse: (text) => (/^(on|off)$/i.test(text) ? /on/i.test(text) : undefined),
};

export function wholeNumber(min: number, max: number) {
  const accepts = (value: unknown) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max;
  const parse = (text: string) => (/^\d+$/.test(text) && accepts(Number(text)) ? Number(text) : undefined);
  return { expected: `a whole number from ${min} to ${max}`, accepts, parse } satisfies SettingType<number>;
}

export function text(expectedText = 'text', pattern = /^/): SettingType<string> {
  const parse = (given: string) => (pattern.test(given) ? given : undefined);
  return { expected: 'text', expectedText, accepts: (value) => typeof value === 'string', parse };
}

/** Text that people are shown. */
export function label(maxLength: number): SettingType<string> {
  const oneLine = new RegExp(`^[^\\x00-\\x1f\\x7f-\\x9f]{1,${maxLength}}$`, 'u');
  return text(`one line of at most ${maxLength} characters`, oneLine);
}

/** In an environment variable, items stand between commas or on lines of their own. */
export function itemsOf(list: string): string[] | undefined {
  const items = list.split(/[,\r\n]/).flatMap((item) => item.trim() || []);
  return items.length > 0 ? items : undefined;
}

/** The items are left for the setting's `check`, or its group's `tryOut`, to judge. */
export function listOf<T = string>(
  items: string,
  parseItem: (item: string, readFile: (path: string) => Uint8Array) => unknown = (item) => item,
): SettingType<readonly T[]> {
  const parse: SettingType<T[]>['parse'] = (list, readFile) =>
    itemsOf(list)?.map((item) => parseItem(item, readFile) as T);
  return { expected: 'a list', expectedText: `a list of ${items}`, accepts: Array.isArray, parse };
}

/** Collects the values of a list such as `a=1, a=2, b=3` by name. It returns nothing if an item has another form. */
export function pairsOf(list: string): [name: string, values: string[]][] | undefined {
  const valuesByName = new Map<string, string[]>();
  for (const item of itemsOf(list) ?? [list]) {
    const [, name, value] = /^([^=]+?)\s*=\s*(.+)$/.exec(item) ?? [];
    if (!name || !value) return undefined;
    valuesByName.set(name, [...(valuesByName.get(name) ?? []), value]);
  }
  return [...valuesByName];
}
