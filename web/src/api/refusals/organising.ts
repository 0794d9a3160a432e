// Refusals in the console, and about studies.
import { t } from '../../lib/language/messages.ts';
import type { Wordings } from './facts.ts';

export const ORGANISING: Wordings = {
  'not_allowed.has_organiser': t('This site already has an organiser. Ask them for a role.'),
  'not_allowed.wrong_setup_code': t('This is not the set-up code.'),
  last_organiser: t('A site needs an organiser. Make someone else one first.'),
  'not_allowed.suspending_staff': t('Only organisers can suspend or restore staff.'),
  'not_allowed.suspending_own_account': t('Other staff must suspend or restore a shared account of yours.'),
  'not_allowed.recovering_confederate': t("Nobody signs in to a study's confederate."),
  'not_allowed.recovering_shared_account': t(
    'Nobody signs in to a shared account. Its members use their own passkeys.',
  ),
  member_suspended: t('That account is suspended, so no code would work. Restore it first.'),
  invite_not_found: t('There is no such invite.'),
  group_not_found: t('Nobody is in a group of that name.'),
  too_many_groups: ({ max }) => t('A site can have {max, plural, one {# group} other {# groups}}.', { max }),
  'too_many_groups.roster': ({ max }) =>
    t(
      'A site can have {max, plural, one {# group} other {# groups}}, and this list has more. Check the column of groups.',
      { max },
    ),

  no_recipients: t('There is nobody whom this would be for.'),
  too_many_recipients: ({ max }) =>
    t(
      'This can be for at most {max, plural, one {# person} other {# people}} at a time. Choose a smaller group, or name them.',
      { max },
    ),
  recipients_changed: ({ count, expected }) =>
    t(
      'This would now be for {count, plural, one {# person} other {# people}} and not {expected, number}, so nothing was done. Review it again.',
      { count, expected },
    ),
  operation_not_found: t('There is no such grant or charge.'),
  already_undone: t('This has already been undone.'),
  'user_not_found.party_left': t('One of its two people has left. Grant to or charge the other instead.'),

  report_not_found: t('There is no such report.'),
  already_hidden: t('Its text has already been hidden, which cannot be undone.'),
  'not_allowed.report_for_organiser': t(
    'An organiser must handle a report about you, a shared account of yours, or the name of any staff.',
  ),
  backup_running: t('A backup is being downloaded. Try again when that has ended.'),
  'not_allowed.backup_off': t(
    'A backup holds every private note, so it can be downloaded only if whoever runs the server sets BACKUP_DOWNLOAD=on.',
  ),

  study_not_found: t('There is no such study.'),
  too_many_studies: ({ max }) =>
    t('A site can have at most {max, plural, one {# study} other {# studies}}.', { max }),
  study_started: t(
    'Someone has joined, so the arms, tasks, confederates and seed can no longer change. Copy the study instead.',
  ),
  key_destroyed: t("This study's key has been destroyed, which closed it for good."),
  study_being_deleted: t('This study has been partly deleted. If that was interrupted, delete it again.'),
  study_closed: t('This study takes no more participants.'),
  study_full: t('This study has all the participants that it needs.'),
  consent_changed: t('The wording has changed. Read it again before you agree.'),
  not_participant: t('You are not taking part in a study.'),
  too_many_events: t('The study has recorded as many of your prompts as it keeps.'),
};
