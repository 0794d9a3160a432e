// The rules of fields. No sentence names its field, since a name would have to be inflected. A label stands before it.
import { t } from '../../lib/language/messages.ts';
import type { Wordings } from './facts.ts';

const MAX_AMOUNT = 1_000_000_000;

export const FIELD_RULES: Wordings = {
  missing_field: t('This is required.'),
  invalid_field: t('This is not valid.'),
  'invalid_field.blank': t('This must not be blank.'),
  'invalid_field.too_long': ({ max }) =>
    t('This must have at most {max, plural, one {# character} other {# characters}}.', { max }),
  'invalid_field.not_one_line': t('This must be one line, without control characters.'),
  'invalid_field.not_a_short_line': ({ max }) =>
    t('This must be one line of at most {max, plural, one {# character} other {# characters}}.', { max }),
  'invalid_field.unstorable': t('This has a damaged or invisible character that cannot be saved.'),
  'invalid_field.not_a_choice': t('This must be one of the choices that are offered.'),
  'invalid_field.not_whole': t('This must be a whole number.'),
  'invalid_field.too_small': ({ min }) => t('This must be {min, number} or more.', { min }),
  'invalid_field.too_large': ({ max }) => t('This must be at most {max, number}.', { max }),
  'invalid_field.out_of_range': ({ min, max }) =>
    t('This must be from {min, number} to {max, number}.', { min, max }),
  'invalid_field.too_many': ({ max }) => t('There can be at most {max, number} of these.', { max }),
  'invalid_field.repeated': t('This must differ from the others.'),

  'invalid_field.not_a_username': ({ max }) =>
    t(
      'This must have 2 to {max, plural, one {# character} other {# characters}}: letters from A to Z, digits, ".", "_" or "-".',
      { max },
    ),
  'invalid_field.not_a_username_or_email': ({ max }) =>
    t(
      'This must be an email address, or have 2 to {max, plural, one {# character} other {# characters}}: letters from A to Z, digits, ".", "_" or "-".',
      { max },
    ),
  'invalid_field.not_an_email': t('This must look like name@example.com.'),
  'invalid_field.no_digits': t('This must contain digits.'),
  'invalid_field.not_an_address': t('This must be an http or https address, without a username or password.'),
  'invalid_field.not_public': t(
    'This must be a public https address, or on a host that the operator has allowed.',
  ),

  'invalid_field.not_an_amount': (_facts, money) =>
    t('This must be above 0 and at most {max}, with at most two decimals.', { max: money(MAX_AMOUNT) }),
  'invalid_field.not_an_amount_from_zero': (_facts, money) =>
    t('This must be from 0 to {max}, with at most two decimals.', { max: money(MAX_AMOUNT) }),
  'invalid_field.total_too_large': (_facts, money) =>
    t('This must cost at most {max} in all.', { max: money(MAX_AMOUNT) }),
  'invalid_field.too_little_to_share': ({ min, count }, money) =>
    t('This must be at least {min}, to make {count, plural, one {# share} other {# shares}}.', {
      min: money(min),
      count,
    }),
  'invalid_field.wrong_sum': ({ total, sum }, money) =>
    t('The shares must add up to {total}, but they add up to {sum}.', {
      total: money(total),
      sum: money(sum),
    }),

  'invalid_field.number_of_people': ({ max }) =>
    t('Choose from 1 to {max, plural, one {# person} other {# people}}.', { max }),
  'invalid_field.too_many_named': ({ max }) =>
    t('Choose at most {max, plural, one {# person} other {# people}}. Use a group for more.', { max }),
  'invalid_field.named_twice': t('Nobody may be named twice.'),
  'invalid_field.not_a_person': t('This must be a person, and not a shared account.'),
  'invalid_field.role_of_shared_account': t('A shared account cannot be staff.'),
  'invalid_field.role_of_confederate': t("A study's confederate cannot be staff."),

  'invalid_field.not_a_date': t('This must be a valid date.'),
  'invalid_field.not_a_time_zone': t('This must be the name of a time zone, like Europe/Berlin.'),
  'invalid_field.before_start': t('The end must not be before the start.'),
  'invalid_field.in_the_past': t('This must not be in the past.'),

  'invalid_field.no_arms': t('A study must have at least one arm.'),
  'invalid_field.no_such_task': t("This must be the number of one of the study's tasks."),
  'invalid_field.other_name_elsewhere': t('This must be the name that this account has in another study.'),
};

/** By the last part of a field's name, in lower case and without spaces. */
const LABELS: Record<string, string> = {
  amount: t('Amount'),
  note: t('Note'),
  text: t('Text'),
  name: t('Name'),
  firstname: t('First name'),
  lastname: t('Last name'),
  username: t('Username'),
  email: t('Email'),
  phonenumber: t('Phone number'),
  url: t('Address', { context: 'web' }),
  description: t('Description'),
  price: t('Price'),
  stock: t('Stock'),
  quantity: t('Quantity'),
  shares: t('Shares'),
  userid: t('Member'),
  userids: t('People'),
  role: t('Role'),
  group: t('Group'),
  groups: t('Groups'),
  reason: t('Reason'),
  label: t('Label'),
  code: t('Code'),
  invite: t('Invite code'),
  days: t('Days'),
  query: t('Search', { context: 'noun' }),
  q: t('Search', { context: 'noun' }),
  dailylimit: t('Daily limit'),
  unsigneddailylimit: t('Daily limit'),
  creditlimit: t('Credit limit'),
  from: t('First day'),
  to: t('Last day'),
  start: t('Start', { context: 'noun' }),
  until: t('Last day'),
  count: t('Number of times'),
  interval: t('Interval'),
  timezone: t('Time zone'),
};

/** A field that no page has a label for keeps the API's name, as it does in English. */
export function labelOf(field: string): string {
  const name = field.replace(/.*\.| /g, '').toLowerCase();
  return (Object.hasOwn(LABELS, name) && LABELS[name]) || field;
}
