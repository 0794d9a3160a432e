import type { ReactNode } from 'react';
import { siteName } from '../api/site-name.ts';
import { UserText } from '../ui/display/user-text.tsx';
import logo from './logo.svg';

// A longer name gets smaller letters, since it can fill several lines.
const LONGEST_LARGE_NAME = 30;

export function SiteName(): ReactNode {
  const name = siteName.useValue();
  return (
    <span className="site-name" translate="no" data-long={name.length > LONGEST_LARGE_NAME || undefined}>
      <UserText>{name}</UserText>
    </span>
  );
}

/** The logo and the site's name, for a `wordmark` container. */
export function Wordmark(): ReactNode {
  return (
    <>
      <img src={logo} alt="" width={28} height={28} /> <SiteName />
    </>
  );
}
