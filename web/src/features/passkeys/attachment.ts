import type { Site } from '../../../../src/client/index.ts';

/** The one kind of passkey that this person is asked for, if there is one. A study's arm decides before the site. */
export const attachmentOf = ({ study, attachment }: Site): string | null =>
  study?.settings.authenticatorAttachment ?? attachment;

/** Whether asking for a passkey on this device would go against the site, or against the hints of a study's arm. */
export function discouragesPlatform(site: Site): boolean {
  const [firstHint = 'client-device'] = site.study?.settings.hints ?? [];
  return attachmentOf(site) === 'cross-platform' || firstHint !== 'client-device';
}
