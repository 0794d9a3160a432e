import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Audience, Settings, SettingsChanges } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { causeOf } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { holdsAll, useEdits } from '../../lib/use-edits.ts';
import { Form } from '../../parts/action-controls.tsx';
import { Amount } from '../../parts/amount.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Field } from '../../ui/controls/field.tsx';
import { SegmentedControl } from '../../ui/controls/segmented-control.tsx';
import { Caution } from '../../ui/display/caution.tsx';
import { AUDIENCE_TEXTS, AUDIENCES } from '../audience/audiences.ts';
import { NarrowButtons } from '../audience/narrow-buttons.tsx';
import { withReauthentication } from '../passkeys/ceremonies.ts';
import { settingsQuery } from './queries.ts';
import { AccountSection } from './section.tsx';

const OPTIONS = AUDIENCES.map((value) => ({ value, label: AUDIENCE_TEXTS[value].label }));
const LIST_MEANINGS: Record<Audience, string> = {
  private: t('Only you can see it.'),
  friends: t('Your friends can see it.'),
  public: t('Anyone who can see your profile can see it.'),
};

export function PrivacyPage(): ReactNode {
  const { me } = useSession();
  const narrowing = useAction({
    send: (audience: Audience) => tessera.narrowAllTransactions(audience),
    // No read can tell whether all of them are narrow, but narrowing twice is the same as narrowing once.
    tookEffect: (audience) => tessera.narrowAllTransactions(audience).then(() => true),
    success: describeNarrowed,
  });
  return (
    <AccountSection
      title={t('Privacy and limit')}
      lead={me.shared && t('These are the settings of the shared account, and not your own.')}
    >
      <Loaded query={useQuery(settingsQuery(me.id))}>
        {(settings) => <SettingsForm saved={settings} />}
      </Loaded>
      <h2>{t('Past payments')}</h2>
      <section className="card stack">
        <p>
          {t(
            'Narrow who can see all of your payments and requests so far. None gets a wider audience than it has.',
          )}
        </p>
        <NarrowButtons from="public" subject="all" narrowing={narrowing} isDisclosed />
      </section>
      <h2>{t('What staff can see')}</h2>
      <StaffSight />
    </AccountSection>
  );
}

function StaffSight(): ReactNode {
  const { oversight } = useSession().site;
  return (
    <section className="card">
      <ul className="points">
        <li>
          {t(
            'Organisers always see your balance, when you last signed in, and what they have granted, charged or reversed.',
          )}
        </li>
        <li>
          {oversight
            ? t(
                'Oversight is on. Organisers see each new payment and request for good, with its amount, whatever its audience.',
              )
            : t(
                'Oversight is off. Organisers see a new payment or request only as any member would. Those made while it was on stay visible to them.',
              )}
        </li>
        <li>{t('Staff see a payment or comment once someone who can see it has reported it.')}</li>
        <li>{t('Whoever runs the server, or has a backup of it, can read everything.')}</li>
      </ul>
    </section>
  );
}

function describeNarrowed(count: number | undefined): string | undefined {
  if (count === undefined) return undefined;
  return count === 0
    ? t('None had a wider audience.')
    : t('{count, plural, one {# was} other {# were}} narrowed.', { count });
}

function SettingsForm({ saved }: { saved: Settings }): ReactNode {
  const { currency, site, hundredthsOf, amountErrorOf, formatForInput } = useSession();
  const ceiling = site.unsignedDailyLimit;
  const amount = <Amount of={ceiling ?? undefined} />;
  const { values, changes, set, reset } = useEdits({
    maxAudience: saved.maxAudience,
    friendsListAudience: saved.friendsListAudience,
    typedLimit: saved.unsignedDailyLimit === null ? '' : formatForInput(saved.unsignedDailyLimit),
  });
  const save = useAction({
    send: (wanted: SettingsChanges) => withReauthentication(() => tessera.updateSettings(wanted)),
    tookEffect: async (wanted) => holdsAll(await tessera.getSettings(), wanted),
    onDone: reset,
    success: () => t('Saved.'),
    explain: (error) => causeOf(error).replace('unsignedDailyLimit', 'limit'),
  });

  const isAboveCeiling = (limit: number | null): boolean =>
    limit !== null && ceiling !== null && limit > ceiling;

  function submit(): void {
    const { typedLimit, ...audiences } = changes;
    if (typedLimit === undefined) {
      save.run(audiences);
      return;
    }
    const mistake = typedLimit.trim() && amountErrorOf(typedLimit);
    const hundredths = hundredthsOf(typedLimit);
    const limit = hundredths === undefined ? null : hundredths / 100;
    if (mistake) save.refuse(mistake);
    else if (isAboveCeiling(limit))
      save.refuse(
        rich(
          'Nothing was saved. This site allows at most {amount} a day without signing, so a higher limit would not hold. To pay more, sign the payment.',
          { amount },
        ),
      );
    else save.run({ ...audiences, unsignedDailyLimit: limit });
  }

  return (
    <Form action={save} submit={t('Save')} onSubmit={submit}>
      <SegmentedControl
        legend={t('Widest audience for your payments')}
        options={OPTIONS}
        value={values.maxAudience}
        hint={t('It holds from now on, whatever you or the other person picks.')}
        onChange={(value) => set('maxAudience', value)}
      />
      <SegmentedControl
        legend={t('Your list of friends')}
        options={OPTIONS}
        value={values.friendsListAudience}
        hint={LIST_MEANINGS[values.friendsListAudience]}
        onChange={(value) => set('friendsListAudience', value)}
      />
      <Field
        label={t('Daily limit in {currency}', { currency: currency.name })}
        hint={
          <>
            {t('The most that you can pay in any 24 hours without signing. Raising it takes a passkey.')}{' '}
            {ceiling !== null && rich('This site allows at most {amount}.', { amount })}
          </>
        }
        inputMode="decimal"
        autoComplete="off"
        placeholder={ceiling === null ? t('No limit') : formatForInput(ceiling)}
        value={values.typedLimit}
        onChange={(event) => set('typedLimit', event.target.value)}
      />
      {isAboveCeiling(saved.unsignedDailyLimit) && changes.typedLimit === undefined && (
        <Caution>{rich("Your limit is above the site's, so {amount} is what holds.", { amount })}</Caution>
      )}
    </Form>
  );
}
