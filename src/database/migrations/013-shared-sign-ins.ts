import type { SchemaTools } from './schema-tools.ts';

/** Marks the sign-ins on shared computers. The accounts plugin's own tables share this migration. */
export function sharedSignIns(tools: SchemaTools, prefix = ''): Promise<void> {
  return tools.addColumn(`${prefix}sessions`, 'shared', tools.types.integer);
}
