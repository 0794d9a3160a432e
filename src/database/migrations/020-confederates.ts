import type { ColumnDefinitionBuilder } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

export async function confederates(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, shortText } = tools.types;
  await tools.addColumn('profiles', 'is_confederate', integer);
  await tools.createTable('study_confederates', (table) =>
    table
      .addColumn('study_id', integer, required)
      .addColumn('place', integer, required)
      .addColumn('user_id', integer, required)
      .addColumn('granted', integer, required)
      .addPrimaryKeyConstraint('study_confederates_key', ['study_id', 'place']),
  );
  await tools.createTable('study_cues', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('participant_id', integer, required)
      .addColumn('confederate_id', integer, required)
      .addColumn('deed', shortText(16), required)
      .addColumn('step', integer)
      .addColumn('transaction_id', integer)
      .addColumn('due_at', integer)
      .addColumn('ended_at', integer)
      .addColumn('refusal', shortText(64)),
  );
  await tools.createIndex('study_cues', ['due_at', 'id']);
  await tools.createIndex('study_cues', ['participant_id', 'id']);
}
