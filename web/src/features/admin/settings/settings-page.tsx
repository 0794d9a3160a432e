import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { ConsoleSettings } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { siteSettingsQuery } from './queries.ts';
import { JoiningField, LanguageField, NameAndMoneyFields, SwitchField } from './settings-fields.tsx';
import { useSettingsForm } from './use-settings-form.ts';

export function SettingsPage(): ReactNode {
  return (
    <Page title={t('Settings')} lead={t('A change holds at once, for everyone.')}>
      <Loaded query={useQuery(siteSettingsQuery(useSession().me))}>
        {(saved) => <AllSettings saved={saved} />}
      </Loaded>
    </Page>
  );
}

function AllSettings({ saved }: { saved: ConsoleSettings }): ReactNode {
  const form = useSettingsForm(saved);
  return (
    <Form action={form.save} submit={t('Save')} onSubmit={form.submit}>
      <NameAndMoneyFields form={form} />
      <JoiningField form={form} />
      <LanguageField form={form} />
      <SwitchField form={form} name="shop" />
      <SwitchField form={form} name="sharedAccounts" />
      <SwitchField form={form} name="oversight" />
      <SwitchField form={form} name="sharedDevices" />
    </Form>
  );
}
