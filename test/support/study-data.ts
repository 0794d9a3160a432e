// A study's export, as its analyst reads it.
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { expect } from 'vitest';
import type { Caller } from './caller.ts';

/** Each row is an object, and each cell text. */
export const rowsOf = (csv: string): Record<string, string>[] => parse(csv, { columns: true });

export async function exportedRows(organiser: Caller, { id }, table: string) {
  const { status, text } = await organiser.get(`/admin/studies/${id}/export/${table}`);
  expect(status, text).toBe(200);
  return rowsOf(text);
}

/** The text of each file, by its name. */
export function filesOf(zip: Uint8Array): Record<string, string> {
  return Object.fromEntries(Object.entries(unzipSync(zip)).map(([name, bytes]) => [name, strFromU8(bytes)]));
}

export async function exportedFiles(organiser: Caller, { id }) {
  const response = await fetch(`${organiser.url}/admin/studies/${id}/export`, {
    headers: organiser.jar.header,
  });
  expect([response.status, response.headers.get('content-type')]).toEqual([200, 'application/zip']);
  return filesOf(new Uint8Array(await response.arrayBuffer()));
}

const FORMS = {
  string: /./s,
  integer: /^\d+$/,
  number: /^\d+(\.\d+)?$/,
  boolean: /^(true|false)$/,
  datetime: /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/,
};

/** Where the files break what their own `datapackage.json` says of them. */
export function faultsOf(files: Record<string, string>): string[] {
  const faults: string[] = [];
  const keysOf = (path: string, columns: string[]) =>
    rowsOf(files[path]).map((row) => JSON.stringify(columns.map((column) => row[column])));
  for (const { path, schema } of JSON.parse(files['datapackage.json']).resources) {
    if (files[path].split('\n', 1)[0] !== schema.fields.map(({ name }) => name).join())
      faults.push(`${path} has other columns`);
    for (const row of rowsOf(files[path]))
      for (const { name, type, constraints } of schema.fields) {
        const cell = row[name];
        const isRight =
          cell === ''
            ? !constraints.required
            : FORMS[type].test(cell) && (constraints.enum?.includes(cell) ?? true);
        if (!isRight) faults.push(`${path} has ${JSON.stringify(cell)} as ${name}`);
      }
    const keys = keysOf(path, schema.primaryKey);
    if (new Set(keys).size < keys.length) faults.push(`${path} repeats a key`);
    for (const { fields, reference } of schema.foreignKeys ?? []) {
      const known = new Set(keysOf(`${reference.resource}.csv`, reference.fields));
      if (!keysOf(path, fields).every((key) => known.has(key)))
        faults.push(`${path} has an unknown ${fields}`);
    }
  }
  return faults;
}
