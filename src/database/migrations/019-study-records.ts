import type { ColumnDefinitionBuilder } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

export async function studyRecords(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, shortText, text, bytes } = tools.types;
  await tools.addColumn('users', 'in_study', integer);
  await tools.addColumn('sessions', 'in_study', integer);
  await tools.addColumn('ledger_accounts', 'in_study', integer);
  await tools.addColumn('ledger_accounts', 'arm_daily_limit', integer);
  await tools.createTable('study_prompts', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('participant_id', integer, required)
      .addColumn('challenge_hash', bytes(16))
      .addColumn('ceremony', shortText(24), required)
      .addColumn('method', shortText(16), required)
      .addColumn('outcome', shortText(16), required)
      .addColumn('error_name', shortText(40))
      .addColumn('shown_at_ms', integer, required)
      .addColumn('duration_ms', integer)
      .addColumn('reported_at_ms', integer, required)
      .addColumn('device', text)
      .addColumn('capabilities', text),
  );
  await tools.createIndex('study_prompts', ['participant_id', 'id']);
  await tools.createTable('study_verdicts', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('participant_id', integer, required)
      .addColumn('challenge_hash', bytes(16))
      .addColumn('ceremony', shortText(24), required)
      .addColumn('refusal', shortText(64))
      .addColumn('is_passkey_sound', integer)
      .addColumn('attachment', shortText(16))
      .addColumn('is_synced', integer)
      .addColumn('is_user_verified', integer)
      .addColumn('answered_at_ms', integer, required)
      .addColumn('duration_ms', integer)
      .addColumn('provider', text)
      .addColumn('device', text),
  );
  await tools.createIndex('study_verdicts', ['participant_id', 'id']);
  await tools.createTable('study_actions', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('participant_id', integer, required)
      .addColumn('action', shortText(24), required)
      .addColumn('created_at', integer, required)
      .addColumn('amount', integer)
      .addColumn('is_signed', integer)
      .addColumn('with_confederate', integer),
  );
  await tools.createIndex('study_actions', ['participant_id', 'id']);
  await tools.createTable('study_ticks', (table) =>
    table
      .addColumn('participant_id', integer, required)
      .addColumn('task', integer, required)
      .addColumn('done_at', integer, required)
      .addColumn('seconds_taken', integer, required)
      .addPrimaryKeyConstraint('study_ticks_key', ['participant_id', 'task']),
  );
}
