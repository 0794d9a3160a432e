import { type ReactNode, use } from 'react';
import { curlCommandOf, exampleBodyOf } from './examples.ts';
import { FieldList, FieldsOf, NamedSchemasContext } from './fields.tsx';
import { Identifier } from './identifier.tsx';
import type { Body, Operation, Parameter } from './openapi.ts';
import { Prose } from './prose.tsx';
import { describeType } from './schemas.ts';
import { Snippet } from './snippet.tsx';

const PLACES = { path: 'In the path', query: 'In the query', header: 'Headers', cookie: 'Cookies' };
// The description that the OpenAPI generator writes for a response that has none.
const FILLER = 'Default Response';

export function OperationDetails({ operation }: { operation: Operation }): ReactNode {
  const { description, parameters = [], requestBody, responses = {} } = operation;
  const named = use(NamedSchemasContext);
  const exampleBody = exampleBodyOf(operation, named);
  return (
    <div className="reference-details">
      <div className="stack">
        {description && (
          <p>
            <Prose text={description} />
          </p>
        )}
        {Object.entries(PLACES).map(([place, title]) => (
          <Parameters key={place} title={title} parameters={parameters.filter((one) => one.in === place)} />
        ))}
        {requestBody && <BodyPart title="Body" body={requestBody} />}
        {Object.entries(responses).map(([status, body]) => (
          <BodyPart
            key={status}
            title={status === 'default' ? 'Any other status' : `Response ${status}`}
            body={body}
            isAnswer
            isOpen={status !== 'default'}
          />
        ))}
      </div>
      <div className="stack">
        {exampleBody !== undefined && (
          <Snippet title="Example body" text={JSON.stringify(exampleBody, null, 2)} />
        )}
        <Snippet title="With curl" text={curlCommandOf(operation, named, location.origin)} />
      </div>
    </div>
  );
}

function Parameters({ title, parameters }: { title: string; parameters: Parameter[] }): ReactNode {
  if (parameters.length === 0) return null;
  const fields = parameters.map(({ name, schema, description, required = false }) => ({
    name,
    schema: { description, ...schema },
    isRequired: required,
  }));
  return (
    <div className="reference-part">
      <h4>{title}</h4>
      <FieldList fields={fields} />
    </div>
  );
}

interface BodyPartProps {
  title: string;
  body: Body;
  isAnswer?: boolean;
  isOpen?: boolean;
}

function BodyPart({ title, body, isAnswer, isOpen = true }: BodyPartProps): ReactNode {
  const forms = Object.entries(body.content ?? {});
  const description =
    body.description === FILLER ? undefined : (body.description ?? forms[0]?.[1].schema?.description);
  const kinds = forms.map(([mediaType, { schema = {} }]) =>
    mediaType === 'application/json' ? describeType(schema) : mediaType,
  );
  return (
    <div className="reference-part">
      <h4>
        {title} {kinds.length > 0 ? <Identifier>{kinds.join(' or ')}</Identifier> : <span>empty</span>}
      </h4>
      {description && (
        <p>
          <Prose text={description} />
        </p>
      )}
      {forms.map(([mediaType, { schema = {} }]) => (
        <FieldsOf key={mediaType} schema={schema} isAnswer={isAnswer} isOpen={isOpen} />
      ))}
    </div>
  );
}
