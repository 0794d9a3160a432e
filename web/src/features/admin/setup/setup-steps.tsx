// The step is in the address, and each one saves its own settings, so a reload loses neither.
import { useQuery } from '@tanstack/react-query';
import type { ComponentType, ReactNode } from 'react';
import { Link, useLocation, useSearchParams } from 'wouter';
import type { ConsoleSettings } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { SETUP_PATH } from '../../sign-in/setup-code.ts';
import { siteSettingsQuery } from '../settings/queries.ts';
import { JoiningField, NameAndMoneyFields } from '../settings/settings-fields.tsx';
import { isTimeBank } from '../settings/time-bank.ts';
import { type SettingsForm, useSettingsForm } from '../settings/use-settings-form.ts';
import { OwnStart } from './own-start.tsx';

const FORMS = [
  { title: t('Name your site'), Fields: NameAndMoneyFields },
  { title: t('Choose who may join'), Fields: JoiningField },
];
const STEP_COUNT = FORMS.length + 1;

const addressOf = (step: number): string => `${SETUP_PATH}?step=${step}`;

export function SetupSteps(): ReactNode {
  const asked = Number(useSearchParams()[0].get('step'));
  const step = Number.isInteger(asked) && asked > 1 && asked <= STEP_COUNT ? asked : 1;
  const settings = useQuery(siteSettingsQuery(useSession().me));
  const form = FORMS[step - 1];
  return (
    <Page
      key={step}
      title={form?.title ?? t('Invite people')}
      parent={step > 1 ? addressOf(step - 1) : undefined}
      lead={
        form
          ? t('Step {step} of {total}. You can change this later in Settings.', { step, total: STEP_COUNT })
          : t('Step {step} of {total}. You can do this at any time.', { step, total: STEP_COUNT })
      }
    >
      <Loaded query={settings}>
        {(saved) =>
          form ? (
            <FormStep saved={saved} Fields={form.Fields} next={addressOf(step + 1)} />
          ) : (
            <InviteStep saved={saved} />
          )
        }
      </Loaded>
    </Page>
  );
}

interface FormStepProps {
  saved: ConsoleSettings;
  Fields: ComponentType<{ form: SettingsForm }>;
  next: string;
}

function FormStep({ saved, Fields, next }: FormStepProps): ReactNode {
  const [, navigate] = useLocation();
  // They may have left while it was being saved.
  const form = useSettingsForm(saved, () => location.pathname.startsWith(SETUP_PATH) && navigate(next));
  return (
    <Form action={form.save} submit={t('Continue')} onSubmit={form.submit}>
      <Fields form={form} />
    </Form>
  );
}

function InviteStep({ saved }: { saved: ConsoleSettings }): ReactNode {
  return (
    <>
      {isTimeBank(saved) && <OwnStart />}
      {saved.signUp === 'closed' && (
        <Caution>{t('Nobody may join for now, so invites will not work until you change that.')}</Caution>
      )}
      <section className="card stack">
        <p>
          {t(
            'With a list of your class or your members, each person gets a card to print. Its QR code sets their name and group.',
          )}
        </p>
        <Link className="button primary" href="/app/admin/roster">
          {t('Import a class list')}
        </Link>
        <p>{t('Or make one link that many people can use.')}</p>
        <Link className="button" href="/app/admin/invites">
          {t('Make a link')}
        </Link>
        {saved.signUp === 'open' && (
          <small>
            {rich('Anyone may join, so you can also just give them this address: {address}', {
              address: <bdi translate="no">{location.origin}</bdi>,
            })}
          </small>
        )}
        <p>{t('For research, a study has a link of its own, which asks for consent first.')}</p>
        <Link className="button" href="/app/admin/studies/new">
          {t('Design a study')}
        </Link>
      </section>
      <Link className="button quiet" href="/app/admin">
        {t('Go to the console')}
      </Link>
    </>
  );
}
