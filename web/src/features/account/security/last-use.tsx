import type { ReactNode } from 'react';
import { Age } from '../../../ui/display/age.tsx';

export function LastUse({ at }: { at: number | null }): ReactNode {
  return at === null ? (
    <>Never used</>
  ) : (
    <>
      Last used <Age of={at} />
    </>
  );
}
