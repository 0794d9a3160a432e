// The server names devices and unnamed passkeys in English, and stores those names. Old records have nothing else, so a
// name is known by that English. A test holds it to the server's.
import { t } from '../../../lib/language/messages.ts';

/** For a name such as "Chrome on macOS". Those of programs and systems stay as they are. */
export function deviceName(device: string): string {
  // Not translated: this is the server's English.
  const [program = '', system, ...rest] = device.split(' on ');
  // Not translated: this is the server's English.
  const [isUnnamed, isApple] = [program === 'A browser', (system ?? program) === 'an Apple device'];
  if (rest.length > 0) return device;
  if (system === undefined) return isUnnamed ? t('A browser') : isApple ? t('an Apple device') : device;
  if (isApple)
    return isUnnamed ? t('A browser on an Apple device') : t('{program} on an Apple device', { program });
  return isUnnamed ? t('A browser on {system}', { system }) : t('{program} on {system}', { program, system });
}

const PASSKEY_NAMES = new Map(
  Object.entries({
    Passkey: t('Passkey'),
    'Security key': t('Security key'),
    'Chrome on Mac': t('{program} on {system}', { program: 'Chrome', system: 'Mac' }), // Not translated: names.
    'Edge on Mac': t('{program} on {system}', { program: 'Edge', system: 'Mac' }), // Not translated: names.
  }),
);

/** For a passkey's name or its provider's. */
export const passkeyName = (name: string): string => PASSKEY_NAMES.get(name) ?? name;
