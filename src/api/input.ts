// Brings input into the form that route schemas describe. Ajv's own coercion is off, because it would
// read `true` as the id 1 and `null` as 0.
import type { FastifySchemaValidationError } from 'fastify';
import { isRecord } from '../base/records.ts';
import { ApiError, type ErrorParams, invalidField, missingField } from './errors.ts';

export const AJV_OPTIONS = { coerceTypes: false, removeAdditional: false, allowUnionTypes: true } as const;

const OTHER_SPELLINGS: Record<string, string[]> = {
  targetID: ['targetId', 'target_id'],
  // If a misspelt `keyId` were ignored, a call to remove one app key would remove them all.
  keyId: ['keyID', 'key_id'],
  partyID: ['partyId'],
  lastTransactionID: ['lastTransactionId'],
  transactionID: ['transactionId'],
};
const UNSTORABLE_TEXT = /[\0\p{Surrogate}]/u;
const TYPE_NAMES: Record<string, string> = {
  integer: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  object: 'an object',
  array: 'a list',
};

interface FieldSchema {
  type?: string | string[];
  items?: FieldSchema & Partial<ObjectSchema>;
}

interface ObjectSchema {
  properties: Record<string, FieldSchema>;
}

interface InputRules {
  /** @internal Sees the body while it still has the fields that the schema does not know. It throws to refuse. */
  checkSentBody?(body: Record<string, unknown>): void;
}

interface Input {
  routeOptions: { schema?: object; config?: object };
  body: unknown;
  query: unknown;
  params: unknown;
}

export function normalizeInput(request: Input): void {
  const { body, querystring, params } = (request.routeOptions.schema ?? {}) as Record<
    string,
    ObjectSchema | undefined
  >;
  if (isRecord(request.body))
    (request.routeOptions.config as InputRules | undefined)?.checkSentBody?.(request.body);
  if (body) request.body = readFields(request.body ?? {}, body);
  if (querystring) request.query = readFields(request.query, querystring);
  if (params) request.params = readFields(request.params, params);
}

/** Keeps only the fields that the schema knows. */
function readFields(input: unknown, { properties }: ObjectSchema): Record<string, unknown> {
  if (!isRecord(input)) throw new ApiError(400, 'malformed_body', 'The request body must be a JSON object.');
  const fields: Record<string, unknown> = {};
  for (const [name, schema] of Object.entries(properties)) {
    for (const spelling of [name, ...(OTHER_SPELLINGS[name] ?? [])]) {
      const value = readValue(name, input[spelling], schema);
      if (value === undefined) continue;
      if (name in fields && fields[name] !== value) throw invalidField(name, `not differ from ${spelling}`);
      fields[name] = value;
    }
  }
  return fields;
}

function readValue(name: string, value: unknown, { type, items }: FieldSchema): unknown {
  // Native apps write null for a field that they leave out.
  if (value === null) return type?.includes('null') ? null : undefined;
  const properties = items?.properties;
  if (properties && Array.isArray(value))
    return value.map((item) => (isRecord(item) ? readFields(item, { properties }) : item));
  if (items && Array.isArray(value)) return value.map((item) => readValue(name, item, items) ?? item);
  if (typeof value !== 'string') return value;
  checkStorable(name, value);
  if (type === 'boolean' && /^(true|false)$/.test(value)) return value === 'true';
  if (type !== 'integer') return value;
  if (value === '') return undefined;
  return /^-?\d+$/.test(value) ? Number(value) : value;
}

export function checkStorable(field: string, text: string): void {
  if (UNSTORABLE_TEXT.test(text))
    throw invalidField(field, 'not contain NUL or half of a surrogate pair', { reason: 'unstorable' });
}

export function describeSchemaFault([fault]: FastifySchemaValidationError[]): ApiError {
  const path = fault?.instancePath.split('/').slice(1) ?? [];
  const { missingProperty, allowedValues, type, limit } = fault?.params ?? {};
  if (fault?.keyword === 'required') return missingField([...path, missingProperty].join('.'));
  const rules: Record<string, () => string> = {
    enum: () => `be one of: ${[allowedValues].flat().join(', ')}`,
    type: () =>
      `be ${[type]
        .flat()
        .map((name) => TYPE_NAMES[String(name)] ?? name)
        .join(' or ')}`,
    minimum: () => `be ${limit} or more`,
    maximum: () => `be at most ${limit}`,
    maxLength: () => `have at most ${limit} characters, counted as Unicode code points`,
  };
  const params: Record<string, ErrorParams | undefined> = {
    enum: { reason: 'not_a_choice' },
    type: type === 'integer' ? { reason: 'not_whole' } : undefined,
    minimum: { reason: 'too_small', min: Number(limit) },
    maximum: { reason: 'too_large', max: Number(limit) },
    maxLength: { reason: 'too_long', max: Number(limit) },
    maxItems: { reason: 'too_many', max: Number(limit) },
  };
  const keyword = fault?.keyword ?? '';
  return invalidField(path.join('.'), rules[keyword]?.() ?? 'be as /openapi.json describes', params[keyword]);
}
