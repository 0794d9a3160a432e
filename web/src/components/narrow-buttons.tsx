import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Audience } from '../../../src/client/index.ts';
import { refreshEverything } from '../lib/api.ts';
import { narrowerThan } from '../lib/audiences.ts';
import { Button } from './button.tsx';
import { Problem } from './problem.tsx';

interface NarrowButtonsProps {
  from: Audience;
  /** Such as `it` or `all`. */
  subject: string;
  /** Gives a sentence about what it did, if the page does not show that anyway. */
  narrow(audience: Audience): Promise<string | undefined>;
}

export function NarrowButtons({ from, subject, narrow }: NarrowButtonsProps): ReactNode {
  const change = useMutation({ mutationFn: narrow, onSettled: refreshEverything });
  return (
    <>
      <div className="actions">
        {narrowerThan(from).map((audience) => {
          const label = `Make ${subject} ${audience === 'private' ? 'private' : 'friends-only'}`;
          return (
            <Button
              key={audience}
              look="quiet"
              disabled={change.isPending}
              onClick={() => confirm(`${label}? Nobody can undo this.`) && change.mutate(audience)}
            >
              {label}
            </Button>
          );
        })}
      </div>
      <Problem message={change.error?.message} />
      {change.data && <small role="status">{change.data}</small>}
    </>
  );
}
