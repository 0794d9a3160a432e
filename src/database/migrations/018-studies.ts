import type { ColumnDefinitionBuilder } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

export async function studies(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, shortText, text, bytes } = tools.types;
  await tools.createTable('studies', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('code', bytes(32), required)
      .addColumn('is_open', integer, required)
      .addColumn('capacity', integer)
      .addColumn('joined_count', integer, required)
      .addColumn('created_at', integer, required)
      .addColumn('key_destroyed_at', integer)
      .addColumn('is_being_deleted', integer)
      .addColumn('name', text, required)
      .addColumn('seed', text, required)
      .addColumn('tasks', text, required)
      .addColumn('confederates', text, required)
      .addColumn('debriefing', text)
      .addColumn('survey_url', text)
      .addColumn('completion_code', text),
  );
  await tools.createUniqueIndex('studies', ['code']);
  await tools.createTable('study_consents', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('study_id', integer, required)
      .addColumn('version', integer, required)
      .addColumn('created_at', integer, required)
      .addColumn('text', text, required),
  );
  await tools.createUniqueIndex('study_consents', ['study_id', 'version']);
  await tools.createTable('study_arms', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('study_id', integer, required)
      .addColumn('weight', integer, required)
      .addColumn('withdrawn_count', integer, required)
      .addColumn('name', text, required)
      .addColumn('settings', text, required),
  );
  await tools.createIndex('study_arms', ['study_id', 'id']);
  await tools.createTable('study_participants', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('study_id', integer, required)
      .addColumn('arm_id', integer, required)
      .addColumn('pseudonym', shortText(16), required)
      .addColumn('consent_version', integer, required)
      .addColumn('consented_at', integer, required)
      .addColumn('user_id', integer)
      .addColumn('signed_up_at', integer)
      .addColumn('completed_at', integer)
      .addColumn('completion_code', text)
      .addColumn('external_id', bytes(800)),
  );
  await tools.createIndex('study_participants', ['study_id', 'id']);
  await tools.createUniqueIndex('study_participants', ['study_id', 'external_id']);
  await tools.createUniqueIndex('study_participants', ['user_id']);
  await tools.createTable('study_clients', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('token_hash', bytes(32), required)
      .addColumn('participant_id', integer, required),
  );
  await tools.createUniqueIndex('study_clients', ['token_hash', 'participant_id']);
  await tools.createIndex('study_clients', ['participant_id']);
}
