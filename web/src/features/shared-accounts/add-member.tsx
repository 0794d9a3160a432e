import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { AccountMember, Person, SharedAccount } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { useDebounced } from '../../lib/use-debounced.ts';
import { LoadMore } from '../../parts/load-more.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { Identity } from '../../parts/person.tsx';
import { Button } from '../../ui/controls/button.tsx';
import { Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { List } from '../../ui/display/list.tsx';
import { MemberForm } from './member-form.tsx';
import { candidatesQuery } from './queries.ts';

export function AddMember({
  account,
  members,
}: {
  account: SharedAccount;
  members: AccountMember[];
}): ReactNode {
  const [step, setStep] = useState<'picking' | Person>();
  const close = (): void => setStep(undefined);
  if (!step) return <Button onClick={() => setStep('picking')}>{t('Add a member')}</Button>;
  return (
    <section className="card stack" aria-label={t('Add a member')}>
      {step === 'picking' ? (
        <>
          <Candidates takenIds={members.map(({ id }) => id)} onPick={setStep} />
          <Button look="quiet" onClick={close}>
            {t('Cancel')}
          </Button>
        </>
      ) : (
        <MemberForm accountId={account.id} userId={step.id} onClose={close}>
          <div className="person">
            <Identity person={step} />
          </div>
        </MemberForm>
      )}
    </section>
  );
}

/** A member can add only their own friends, and an organiser anyone. */
function Candidates({ takenIds, onPick }: { takenIds: number[]; onPick(person: Person): void }): ReactNode {
  const { me, person } = useSession();
  const mayAddAnyone = person.role === 'organiser';
  const [typed, setTyped] = useState('');
  const text = useDebounced(typed).trim();
  const query = useInfiniteQuery({ ...candidatesQuery(person.id, text), placeholderData: keepPreviousData });

  function offer(found: Person[]): ReactNode {
    const people = found.filter(({ id, shared }) => !shared && !takenIds.includes(id));
    if (people.length === 0 && !query.hasNextPage) {
      if (mayAddAnyone) return text !== '' && <p>{t('Nobody else matches that.')}</p>;
      return (
        <p>
          {t('You can add only your own friends, and none is left to add.')}{' '}
          {me.shared ? t('Switch back to make friends.') : <Link href="/app/search">{t('Find people')}</Link>}
        </p>
      );
    }
    return (
      <>
        <List label={t('People to add')} look="plain" items={people}>
          {(candidate) => (
            <div className="person">
              <Identity person={candidate} />
              <Button
                aria-label={t('Choose {person}', { person: `@${candidate.username}` })}
                onClick={() => onPick(candidate)}
              >
                {t('Choose')}
              </Button>
            </div>
          )}
        </List>
        <LoadMore query={query} label={t('Show more')} isManual />
      </>
    );
  }

  return (
    <>
      {mayAddAnyone && (
        <Field
          label={t('Search by name or username')}
          hint={t('As an organiser, you can add anyone.')}
          type="search"
          dir="auto"
          autoComplete="off"
          {...USERNAME_INPUT}
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
      )}
      <Loaded query={query}>{offer}</Loaded>
    </>
  );
}
