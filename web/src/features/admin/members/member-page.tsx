import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Member } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { formatDate, formatDateTime } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Amount, LargeAmount } from '../../../parts/amount.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { Identity } from '../../../parts/person.tsx';
import { Menu, type MenuItem } from '../../../ui/controls/menu.tsx';
import { spendableOf } from '../../wallet/debt-note.tsx';
import { isOrganiser } from '../access.ts';
import { MoneyLinks } from '../money/money-links.tsx';
import { siteSettingsQuery } from '../settings/queries.ts';
import { CreditForm } from './credit-form.tsx';
import { Deletion } from './deletion.tsx';
import { JoinedWith } from './joined-with.tsx';
import { MemberGroups } from './member-groups.tsx';
import { MemberTags } from './member-tags.tsx';
import { NameForm } from './name-form.tsx';
import { memberQuery } from './queries.ts';
import { RecoveryLink } from './recovery-link.tsx';
import { RoleChoice } from './role-choice.tsx';
import { Suspension } from './suspension.tsx';

export function MemberPage({ id }: { id: number }): ReactNode {
  const { me } = useSession();
  const query = useQuery(memberQuery(me, id));
  return (
    <Page title={t('Member')} parent="/app/admin/members">
      <Loaded query={query}>
        {(member) => (isOrganiser(me) ? <ForOrganiser member={member} /> : <ForModerator member={member} />)}
      </Loaded>
    </Page>
  );
}

const profileOf = ({ id }: Member): MenuItem => ({
  path: `/app/people/${id}`,
  label: t('Profile'),
  icon: 'person',
});

const signsIn = ({ shared, confederate }: Member): boolean => !shared && !confederate;

function ForModerator({ member }: { member: Member }): ReactNode {
  return (
    <>
      <section className="card portrait member-portrait">
        <Identity person={member} />
        <MemberTags member={member} />
      </section>
      <Menu title={t('See also')} items={[profileOf(member)]} />
      {member.role ? (
        <small>{t('Only organisers can suspend staff.')}</small>
      ) : (
        <Suspension member={member} />
      )}
    </>
  );
}

function ForOrganiser({ member }: { member: Member }): ReactNode {
  const { me } = useSession();
  const { id } = member;
  const isViewer = id === me.id;
  const siteLimit = useQuery(siteSettingsQuery(me)).data?.creditLimit;
  const links: MenuItem[] = [
    { path: `/app/admin/transactions?member=${id}`, label: t('Payments'), icon: 'wallet' },
    { path: `/app/admin/log?member=${id}`, label: t('What staff have done'), icon: 'list' },
    profileOf(member),
  ];
  return (
    <>
      <Summary member={member} creditLimit={member.creditLimit ?? siteLimit} />
      <Menu title={t('See also')} items={links} />
      {!isViewer && signsIn(member) && <RecoveryLink member={member} />}
      <NameForm member={member} />
      <MemberGroups member={member} />
      <CreditForm member={member} siteLimit={siteLimit} />
      {signsIn(member) && <RoleChoice member={member} />}
      {isViewer ? (
        <small>
          {rich('This is you. Your passkeys and your data are under <link>Account</link>.', {
            link: (text) => <Link href="/app/account">{text}</Link>,
          })}
        </small>
      ) : (
        <>
          <Suspension member={member} />
          <Deletion member={member} />
        </>
      )}
    </>
  );
}

function Summary({ member, creditLimit }: { member: Member; creditLimit?: number }): ReactNode {
  const { balance = 0, dateCreated = 0, dateLastSignIn, passkeysCount, inviteID } = member;
  const isOverdrawn = creditLimit !== undefined && balance < -creditLimit;
  return (
    <section className="card stack">
      <div className="portrait member-portrait">
        <Identity person={member} />
        <MemberTags member={member} />
        {member.confederate && (
          <small>{t("A study's scripted account. To members, it looks like a person.")}</small>
        )}
        <div data-overdrawn={isOverdrawn || undefined}>
          <LargeAmount of={balance} />
        </div>
        {isOverdrawn && <small>{t('Overdrawn: they can be paid, but cannot pay.')}</small>}
        {!isOverdrawn && Boolean(creditLimit) && (
          <small>
            {rich('With their credit, they can spend {amount}.', {
              amount: <Amount of={spendableOf({ balance, creditLimit })} />,
            })}
          </small>
        )}
      </div>
      <div className="actions">
        <MoneyLinks people={[member]} />
      </div>
      <dl className="facts">
        <dt>{t('Joined', { context: 'before a date' })}</dt>
        <dd>{formatDate(dateCreated)}</dd>
        {signsIn(member) && (
          <>
            <dt>{t('Invite', { context: 'noun' })}</dt>
            <dd>{inviteID ? <JoinedWith inviteId={inviteID} /> : t('None', { context: 'an invite' })}</dd>
            <dt>{t('Last sign-in')}</dt>
            <dd>{dateLastSignIn ? formatDateTime(dateLastSignIn) : t('Not known')}</dd>
            <dt>{t('Passkeys')}</dt>
            <dd>{passkeysCount}</dd>
          </>
        )}
      </dl>
    </section>
  );
}
