import type { ReactNode } from 'react';
import { STUDY_LIMITS } from '../../../../../../src/client/index.ts';
import { t } from '../../../../lib/language/messages.ts';
import { VerificationCaution } from '../cautions.tsx';
import { Fold } from '../fold.tsx';
import {
  ARM_CHOICES,
  CHOSEN_SETTINGS,
  type ChosenSetting,
  describeChoice,
  describeChoices,
  EXPLANATION_LABEL,
  LIMIT_LABEL,
} from './arm-choices.ts';
import { type ArmDraft, newArm } from './draft.ts';
import {
  AMOUNT_INPUT,
  ChoiceField,
  COUNT_INPUT,
  type Editing,
  fieldsOf,
  LineField,
  LongField,
  Rows,
} from './fields.tsx';

type Settings = ArmDraft['settings'];

export function ArmFields(arms: Editing<ArmDraft[]>): ReactNode {
  return (
    <Rows
      {...arms}
      titleOf={(number) => t('Arm {number}', { number })}
      removeLabelOf={(number) => t('Remove arm {number}', { number })}
      addLabel={t('Add an arm')}
      fewest={1}
      most={STUDY_LIMITS.arms}
      create={newArm}
    >
      {(arm) => <Arm {...arm} />}
    </Rows>
  );
}

function gistOf({ settings, limit, explanation, weight }: ArmDraft): string {
  const differences = [
    ...describeChoices(settings),
    ...(limit.trim() ? [t('Its own daily limit')] : []),
    ...(explanation.trim() ? [t('Its own text beside the button')] : []),
  ];
  const described = differences.length > 0 ? differences : [t('All as the site')];
  return [...described, ...(Number(weight) > 1 ? [t('Weight {weight}', { weight })] : [])].join(' · ');
}

function Arm(arm: Editing<ArmDraft>): ReactNode {
  const field = fieldsOf(arm);
  const settings = field('settings');
  return (
    <>
      <LineField label={t('Name of the arm')} required {...field('name')} />
      <Fold title={t('Settings')} gist={gistOf(arm.value)}>
        <div className="study-settings">
          {CHOSEN_SETTINGS.map((name) => (
            <SettingChoice key={name} name={name} {...settings} />
          ))}
          <LineField
            label={LIMIT_LABEL}
            hint={t(
              "To pay more in a day, they must use their passkey. With 0, they always must. It cannot raise the site's limit.",
            )}
            placeholder={t('As the site')}
            {...AMOUNT_INPUT}
            {...field('limit', 'settings.unsignedDailyLimit')}
          />
          <LineField
            label={t('Weight')}
            hint={t('An arm of weight 2 gets twice as many people as one of weight 1.')}
            required
            {...COUNT_INPUT}
            max={STUDY_LIMITS.weight}
            {...field('weight')}
          />
        </div>
        <LongField
          label={EXPLANATION_LABEL}
          hint={t("At sign-up, it replaces the site's own explanation of passkeys.")}
          placeholder={t('As the site')}
          rows={3}
          {...field('explanation', 'settings.explanation')}
        />
      </Fold>
      <VerificationCaution asked={settings.value.userVerification} />
    </>
  );
}

function SettingChoice({
  name,
  path,
  value,
  onChange,
}: Editing<Settings> & { name: ChosenSetting }): ReactNode {
  const { label, hint, choices } = ARM_CHOICES[name];
  const keyOf = (setting: Settings[ChosenSetting]): string => JSON.stringify(setting) ?? '';
  const offered = new Map(
    [undefined, ...choices.map((choice) => choice.value), value[name]].map((each) => [keyOf(each), each]),
  );
  return (
    <ChoiceField
      {...{ label, hint }}
      path={`${path}.${name}`}
      options={[...offered].map(([key, each]) => ({ value: key, label: describeChoice(name, each) }))}
      value={keyOf(value[name])}
      onChange={(key) => onChange({ ...value, [name]: offered.get(key) })}
    />
  );
}
