// The descriptor of a Frictionless Data Package (https://datapackage.org). It names the profiles of both versions of
// that standard, since many readers know only the first.
import { type Column, STUDY_TABLES, type Table, type TableName } from '../columns.ts';
import type { Outline } from '../reading.ts';

export function dataPackageOf({ studyId, name }: Outline, created: string): object {
  return {
    $schema: 'https://datapackage.org/profiles/2.0/datapackage.json',
    profile: 'tabular-data-package',
    name: `study-${studyId}`,
    title: name,
    created,
    resources: Object.entries<Table>(STUDY_TABLES).map(([name, table]) => ({
      $schema: 'https://datapackage.org/profiles/2.0/dataresource.json',
      profile: 'tabular-data-resource',
      type: 'table',
      name,
      path: `${name}.csv`,
      description: table.description,
      format: 'csv',
      mediatype: 'text/csv',
      encoding: 'utf-8',
      dialect: { delimiter: ',', doubleQuote: true, lineTerminator: '\n' },
      schema: tableSchemaOf(table),
    })),
  };
}

function tableSchemaOf({ columns, primaryKey, references }: Table): object {
  return {
    fields: Object.entries(columns).map(([name, column]) => ({ name, ...fieldOf(column) })),
    missingValues: [''],
    primaryKey,
    foreignKeys:
      references &&
      Object.entries(references).map(([column, resource]) => ({
        fields: [column],
        reference: { resource, fields: STUDY_TABLES[resource as TableName].primaryKey },
      })),
  };
}

function fieldOf({ type, description, values, optional }: Column): object {
  return { type, description, constraints: { required: !optional, enum: values } };
}
