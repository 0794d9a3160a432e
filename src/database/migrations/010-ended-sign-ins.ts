import type { ColumnDefinitionBuilder } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

/** Why a sign-in has ended, and what a security event acted on. The accounts plugin's own tables share this migration. */
export async function endedSignIns(tools: SchemaTools, prefix = ''): Promise<void> {
  const { generatedId, integer, text, shortText, bytes } = tools.types;
  await tools.createTable(`${prefix}ended_sessions`, (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('token_hash', bytes(32), required)
      .addColumn('reason', shortText(32), required)
      .addColumn('expires_at', integer, required),
  );
  await tools.createIndex(`${prefix}ended_sessions`, ['token_hash']);
  await tools.createIndex(`${prefix}ended_sessions`, ['expires_at']);
  await tools.addColumn(`${prefix}security_events`, 'subject_name', text);
  await tools.addColumn(`${prefix}security_events`, 'subject_former_name', text);
  await tools.addColumn(`${prefix}security_events`, 'subject_created_at', integer);
  await tools.addColumn(`${prefix}security_events`, 'ended_session_id', integer);
}
