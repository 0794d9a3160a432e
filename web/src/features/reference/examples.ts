// Builds a small example request from an operation's schemas.
import type { NamedSchemas, Operation, Schema } from './openapi.ts';
import { allowedValuesOf, alternativesOf, resolve, typesOf } from './schemas.ts';

// Example values for fields whose rules are not in their schema, where a placeholder would be invalid or unhelpful.
const BY_NAME = new Map<string, unknown>([
  ['amount', '12.50'],
  ['firstName', 'Ada'],
  ['note', 'Lunch'],
  ['query', 'ada'],
  ['text', 'Thank you!'],
  ['username', 'ada'],
]);
// One schema serves both kinds of passkey response, so it cannot say which fields each needs.
const placeholders = (...names: string[]): object =>
  Object.fromEntries(names.map((name) => [name, `<${name}>`]));
const ASSERTION = { id: '<id>', response: placeholders('clientDataJSON', 'authenticatorData', 'signature') };
const BY_OPERATION = new Map<string, object>([
  ['finishCeremony', ASSERTION],
  ['reauthenticate', ASSERTION],
  ['addPasskey', { response: placeholders('clientDataJSON', 'attestationObject') }],
]);
// A schema may refer to itself.
const MAX_DEPTH = 6;

function exampleOf(given: Schema, name: string, named: NamedSchemas, depth = 0): unknown {
  if (depth > MAX_DEPTH) return null;
  const schema = resolve(given, named);
  const known = schema.examples?.[0] ?? schema.default ?? allowedValuesOf(schema)[0] ?? BY_NAME.get(name);
  if (known !== undefined) return known;
  const within = (inner: Schema, innerName = name): unknown => exampleOf(inner, innerName, named, depth + 1);
  const [alternative] = alternativesOf(schema);
  if (alternative) return within(alternative);

  switch (typesOf(schema)[0]) {
    case 'string':
      return `<${name}>`;
    case 'integer':
    case 'number':
      return Math.max(1, schema.minimum ?? 1);
    case 'boolean':
      return true;
    case 'array':
      return [within(schema.items ?? {})];
    default: {
      const fields = Object.entries(schema.properties ?? {});
      const required = fields.filter(([field]) => schema.required?.includes(field));
      const telling = fields.filter(([field], place) => place === 0 || BY_NAME.has(field));
      const shown = required.length > 0 ? required : telling;
      return Object.fromEntries(shown.map(([field, inner]) => [field, within(inner, field)]));
    }
  }
}

export function exampleBodyOf({ operationId, requestBody }: Operation, named: NamedSchemas): unknown {
  const schema = requestBody?.content?.['application/json']?.schema;
  return BY_OPERATION.get(operationId) ?? (schema && exampleOf(schema, 'body', named));
}

const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export function curlCommandOf(operation: Operation, named: NamedSchemas, origin: string): string {
  const { method, path, parameters = [], responses } = operation;
  const requiredIn = (place: string): [name: string, value: string][] =>
    parameters
      .filter((parameter) => parameter.in === place && parameter.required)
      .map(({ name, schema = {} }) => [name, String(exampleOf(schema, name, named))]);
  const filled = requiredIn('path').reduce((text, [name, value]) => text.replace(`{${name}}`, value), path);
  const url = new URL(filled, origin);
  url.search = String(new URLSearchParams(requiredIn('query')));
  const isStream = responses?.[200]?.content?.['text/event-stream'] !== undefined;
  const body = exampleBodyOf(operation, named);

  return [
    `curl ${isStream ? '-N ' : ''}${method === 'GET' ? '' : `-X ${method} `}${quoted(url.href)}`,
    // Cookies are sent even where no sign-in is needed, since a challenge works only with the cookie that came with it.
    '-b cookies.txt -c cookies.txt',
    ...requiredIn('header').map(([name, value]) => `-H ${quoted(`${name}: ${value}`)}`),
    ...(body === undefined
      ? []
      : ["-H 'Content-Type: application/json'", `-d ${quoted(JSON.stringify(body))}`]),
  ].join(' \\\n  ');
}
