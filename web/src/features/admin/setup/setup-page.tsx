import { type ReactNode, useEffect } from 'react';
import { tessera } from '../../../api/client.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Empty } from '../../../ui/display/empty.tsx';
import { withReauthentication } from '../../passkeys/ceremonies.ts';
import { keepSetupCode, setupCodeIn, useSetupCode } from '../../sign-in/setup-code.ts';
import { isOrganiser } from '../access.ts';
import { admin } from '../queries.ts';
import { SetupCodeField } from './setup-code-field.tsx';
import { SetupSteps } from './setup-steps.tsx';

export function SetupPage(): ReactNode {
  const { me, site } = useSession();
  useEffect(() => {
    if (site.hasOrganiser) keepSetupCode('');
  }, [site.hasOrganiser]);
  if (isOrganiser(me)) return <SetupSteps />;
  if (!site.hasOrganiser) return <ClaimPage />;
  return (
    <Page title={t('This site is set up')}>
      <Empty icon="check" action={{ href: '/', label: t('Go home') }}>
        {t('It already has an organiser, so the set-up code no longer works. They can give you a role.')}
      </Empty>
    </Page>
  );
}

function ClaimPage(): ReactNode {
  const { me } = useSession();
  const code = setupCodeIn(useSetupCode());
  const claim = useAction({
    send: () => withReauthentication(() => admin.becomeOrganiser(code)),
    tookEffect: async () => isOrganiser(await tessera.getMe()),
  });
  return (
    <Page title={t('Set up this site')}>
      <Form action={claim} submit={t('Become the organiser')} onSubmit={claim.run}>
        <p>
          {rich(
            "The set-up code makes your account, {username}, this site's organiser. You can then invite people, hand out money and change the settings.",
            { username: <Username person={me} /> },
          )}
        </p>
        <SetupCodeField />
      </Form>
    </Page>
  );
}
