// A design is nested, and a slip in it can spoil a whole study. So its errors give the full path, such as
// `arms[1].settings.hints`, and a misspelt part is refused where other routes would ignore it.
import type { FastifySchemaValidationError } from 'fastify';
import { ApiError } from '../../api/errors.ts';
import { checkStorable, describeSchemaFault } from '../../api/input.ts';
import { nearestName } from '../../base/nearest-name.ts';
import { isRecord } from '../../base/records.ts';
import { StudyChanges } from './schemas.ts';

interface Shape {
  properties?: Record<string, Shape>;
  items?: Shape;
}

const MAX_SHOWN_CHARACTERS = 50;

/** It also drops each `null` below the top level, since native apps write that for a field that they leave out. */
export function checkSentDesign(body: Record<string, unknown>): void {
  const { properties = {} }: Shape = StudyChanges as Shape;
  for (const [name, shape] of Object.entries(properties)) checkPart(name, body[name], shape);
}

function checkPart(field: string, value: unknown, { properties, items }: Shape): void {
  if (typeof value === 'string') checkStorable(field, value);
  if (items && Array.isArray(value))
    for (const [place, item] of value.entries()) checkPart(`${field}[${place}]`, item, items);
  if (!properties || !isRecord(value)) return;
  for (const [name, part] of Object.entries(value)) {
    if (!Object.hasOwn(properties, name)) throw unknownPart(field, name, Object.keys(properties));
    if (part === null) delete value[name];
    else checkPart(`${field}.${name}`, part, properties[name] as Shape);
  }
}

function unknownPart(parent: string, name: string, known: string[]): ApiError {
  const shown = name.slice(0, MAX_SHOWN_CHARACTERS);
  const field = `${parent}.${shown}`;
  const { nearest } = nearestName(shown, known);
  const message = `There is no ${field}. The nearest is ${nearest}, of: ${known.join(', ')}.`;
  return new ApiError(400, 'invalid_field', message, field);
}

export function describeDesignFault(faults: FastifySchemaValidationError[]): ApiError {
  return describeSchemaFault(
    faults.map((fault) => ({
      ...fault,
      instancePath: fault.instancePath.replace(/\/hints\/\d+$/, '/hints').replace(/\/(\d+)/g, '[$1]'),
    })),
  );
}
