import { createContext, type ReactNode, use } from 'react';
import { Identifier } from './identifier.tsx';
import type { NamedSchemas, Schema } from './openapi.ts';
import { Prose } from './prose.tsx';
import {
  allowedValuesOf,
  alternativesOf,
  describeLimits,
  describeType,
  elementOf,
  nameOf,
  resolve,
} from './schemas.ts';

export const NamedSchemasContext = createContext<NamedSchemas>({});

export interface FieldFacts {
  name: string;
  schema: Schema;
  isRequired: boolean;
}

interface Nesting {
  /** Whether this is a response. There the optional fields are marked; in a request, the required ones are. */
  isAnswer?: boolean;
  /** The names of the enclosing schemas, so that a recursive schema is not expanded again. */
  within?: string[];
}

function fieldsOf(schema: Schema): FieldFacts[] {
  const own = Object.entries(schema.properties ?? {}).map(([name, inner]) => ({
    name,
    schema: inner,
    isRequired: schema.required?.includes(name) ?? false,
  }));
  const forms = alternativesOf(schema)
    .filter((form) => form.$ref || form.properties || form.items)
    .map((form, place) => ({ name: `(form ${place + 1})`, schema: form, isRequired: false }));
  return [...own, ...forms];
}

/** The fields of an object, or of the objects in a list. Those of a named schema start folded unless `isOpen`. */
export function FieldsOf(props: Nesting & { schema: Schema; isOpen?: boolean }): ReactNode {
  const { schema, isAnswer, isOpen = false, within = [] } = props;
  const element = elementOf(schema);
  const name = nameOf(element);
  const fields = fieldsOf(resolve(element, use(NamedSchemasContext)));
  if (fields.length === 0 || (name && within.includes(name))) return null;
  const list = <FieldList fields={fields} isAnswer={isAnswer} within={name ? [...within, name] : within} />;
  if (!name || isOpen) return list;
  return (
    <details className="reference-named">
      <summary>
        Fields of <Identifier>{name}</Identifier>
      </summary>
      {list}
    </details>
  );
}

export function FieldList({ fields, ...nesting }: Nesting & { fields: FieldFacts[] }): ReactNode {
  return (
    <ul className="reference-fields">
      {fields.map((field) => (
        <FieldItem key={field.name} {...field} {...nesting} />
      ))}
    </ul>
  );
}

function FieldItem({ name, schema, isRequired, ...nesting }: FieldFacts & Nesting): ReactNode {
  const values = allowedValuesOf(elementOf(schema)).map((value) => `\`${JSON.stringify(value)}\``);
  return (
    <li>
      <p className="reference-field">
        <b>
          <Identifier>{name}</Identifier>
        </b>{' '}
        <span>
          <Identifier>{describeType(schema)}</Identifier>
          {describeLimits(schema)
            .map((limit) => `, ${limit}`)
            .join('')}
        </span>{' '}
        {!nesting.isAnswer && isRequired && <strong>required</strong>}
        {nesting.isAnswer && !isRequired && <i>may be absent</i>}
      </p>
      {values.length > 0 && (
        <p>
          <Prose text={`${values.length > 1 ? 'One of' : 'Always'} ${values.join(' ')}`} />
        </p>
      )}
      {schema.description && (
        <p>
          <Prose text={schema.description} />
        </p>
      )}
      <FieldsOf schema={schema} {...nesting} />
    </li>
  );
}
