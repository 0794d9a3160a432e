import type { SchemaTools } from './schema-tools.ts';

export async function languages(tools: SchemaTools): Promise<void> {
  const { shortText } = tools.types;
  await tools.addColumn('profiles', 'language', shortText(16));
  await tools.addColumn('site_settings', 'default_language', shortText(16));
}
