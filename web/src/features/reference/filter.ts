// Finds operations by their heading, or by a name that shows only once they are opened.
import type { Body, NamedSchemas, Operation, Schema } from './openapi.ts';
import { allowedValuesOf, alternativesOf, nameOf, resolve } from './schemas.ts';

export interface Detail {
  /** Such as "Header" or "Body field". */
  kind: string;
  /** A nested field has its whole path, such as `actor.displayName`. */
  name: string;
}

export interface Match extends Operation {
  /** The details that have the words which the heading lacks. */
  reasons: Detail[];
}

const METHOD = /^(get|post|put|patch|delete)$/i;
const PARAMETER_KINDS: Record<string, string> = {
  header: 'Header',
  cookie: 'Cookie',
  path: 'Path parameter',
};

/** So `target_id` finds `targetID`, and `Idempotency-Key:` finds `idempotency-key`. */
const plain = (text: string): string => text.toLowerCase().replace(/[-_"'`:,?=]/g, '');

/** Gives a function that finds the operations which have every word of a filter. */
export function indexOperations(operations: Operation[], named: NamedSchemas): (filter: string) => Match[] {
  const entries = operations.map((operation) => ({ operation, details: detailsOf(operation, named) }));
  const allNames = entries.flatMap(({ details }) => [...new Set(details.map(({ name }) => name))]);
  // "sign" would otherwise find nearly all operations, for their `not_signed_in`.
  const common = new Set(
    [...new Set(allNames)].filter(
      (name) => allNames.filter((other) => other === name).length > entries.length / 2,
    ),
  );

  function has({ name }: Detail, word: string): boolean {
    const mustBeWhole = common.has(name) && !/[-_]/.test(word);
    // A word for a field does not find all the fields within it.
    const text = plain(word.includes('.') ? name : name.slice(name.lastIndexOf('.') + 1));
    return mustBeWhole ? text === plain(word) : text.includes(plain(word));
  }

  return (filter) =>
    entries.flatMap(({ operation, details }) => {
      const words = filter.split(/\s+/).filter((word) => !headingOf(operation).includes(plain(word)));
      // A method means the method, and not a field such as `deleted`.
      if (words.some((word) => METHOD.test(word))) return [];
      const found = words.map((word) => details.filter((detail) => has(detail, word)));
      return found.every(({ length }) => length > 0)
        ? { ...operation, reasons: [...new Set(found.flat())] }
        : [];
    });
}

function headingOf({ method, path, summary, operationId, tags = [] }: Operation): string {
  return plain([method, path, summary, operationId, ...tags].join(' '));
}

function detailsOf(
  { parameters = [], requestBody, responses = {} }: Operation,
  named: NamedSchemas,
): Detail[] {
  function fieldsIn(given: Schema, kind: string, path = '', within: string[] = []): Detail[] {
    const title = nameOf(given);
    if (title && within.includes(title)) return [];
    const schema = resolve(given, named);
    const inner = (part: Schema, at = path) => fieldsIn(part, kind, at, title ? [...within, title] : within);
    return [
      ...allowedValuesOf(schema)
        .filter((value) => typeof value === 'string')
        .map((name) => ({ kind: 'Value', name })),
      ...Object.entries(schema.properties ?? {}).flatMap(([field, part]) => {
        const name = path ? `${path}.${field}` : field;
        return [{ kind, name }, ...inner(part, name)];
      }),
      ...[schema.items ?? [], alternativesOf(schema)].flat().flatMap((part) => inner(part)),
    ];
  }
  const fieldsOf = (body: Body | undefined, kind: string): Detail[] =>
    Object.values(body?.content ?? {}).flatMap(({ schema = {} }) => fieldsIn(schema, kind));

  const details = [
    ...parameters.flatMap(({ name, in: place, schema = {} }) => [
      { kind: PARAMETER_KINDS[place] ?? 'Query parameter', name },
      ...fieldsIn(schema, 'Query parameter', name),
    ]),
    ...fieldsOf(requestBody, 'Body field'),
    ...Object.entries(responses).flatMap(([status, body]) =>
      fieldsOf(body, status === 'default' ? 'Error field' : 'Response field'),
    ),
    ...namesIn(responses.default?.description).map((name) => ({
      kind: /^[A-Z]/.test(name) ? 'Response header' : 'Error code',
      name,
    })),
  ];
  return [...new Map(details.map((detail) => [`${detail.kind} ${detail.name}`, detail])).values()];
}

function namesIn(description = ''): string[] {
  return [...description.matchAll(/`([^`]+)`/g)].map(([, name = '']) => name);
}
