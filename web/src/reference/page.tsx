import type { ReactNode } from 'react';
import { ToolPage } from '../components/page.tsx';

export default function ReferencePage(): ReactNode {
  return <ToolPage title="API reference">{null}</ToolPage>;
}
