import type { ReactNode } from 'react';
import { ToolPage } from '../components/page.tsx';

export default function DebuggerPage(): ReactNode {
  return <ToolPage title="Passkey debugger">{null}</ToolPage>;
}
