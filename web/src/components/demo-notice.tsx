import type { ReactNode } from 'react';

export function DemoNotice(): ReactNode {
  return (
    <small className="demo-notice">This is a demo. Its people are made up, and they answer requests.</small>
  );
}
