import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { useDownload } from '../../../parts/use-download.ts';
import { Select } from '../../../ui/controls/select.tsx';
import type { Separator } from '../../wallet/separator.tsx';
import { groupsQuery } from '../members/queries.ts';
import { admin } from '../queries.ts';

const EVERYONE = { value: '', label: t('Everyone') };

export function BalancesForm({ separator }: { separator: Separator }): ReactNode {
  const groupsRead = useQuery(groupsQuery(useSession().me));
  const [chosen, setChosen] = useState(EVERYONE.value);
  // A group ends when its last member leaves, and the field then shows everyone.
  const group = groupsRead.data?.find(({ name }) => name === chosen)?.name;
  const download = useDownload(() => admin.downloadBalances({ group, separator }));
  return (
    <Form action={download} submit={t('Download balances')} onSubmit={download.run}>
      <p>{t('One line for each person, with their name, their groups and what they have now.')}</p>
      <Loaded query={groupsRead}>
        {(groups) =>
          groups.length > 0 && (
            <Select
              label={t('Group')}
              options={[EVERYONE, ...groups.map(({ name }) => ({ value: name, label: name }))]}
              value={group ?? EVERYONE.value}
              onChange={setChosen}
            />
          )
        }
      </Loaded>
    </Form>
  );
}
