// Each route's schemas are compiled when it is first called, since doing so for all takes a good part of a start.
import buildValidators from '@fastify/ajv-compiler';
import buildSerializers from '@fastify/fast-json-stringify-compiler';
import type {
  FastifyInstance,
  FastifySchemaCompiler,
  FastifySchemaValidationError,
  FastifySerializerCompiler,
} from 'fastify';
import { AJV_OPTIONS } from './input.ts';

type SchemaOfRoute = Parameters<FastifySchemaCompiler<unknown>>[0];
type Validator = (data: unknown) => true | { error: FastifySchemaValidationError[] };

function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

export function newValidatorCompiler(): (route: SchemaOfRoute) => Validator {
  const validators = lazily(
    // Compiling refuses a faulty schema too, and checking it against the meta-schema first takes longer than that does.
    () =>
      buildValidators()(
        {},
        { customOptions: { ...AJV_OPTIONS, validateSchema: false } },
      ) as FastifySchemaCompiler<unknown>,
  );
  return (route) => {
    const validator = lazily(() => validators()(route));
    return (data) => {
      const validate = validator();
      return validate(data) === true || { error: validate.errors ?? [] };
    };
  };
}

/** @param namedSchemas Gives the schemas that others refer to by their `$id`. */
export function newSerializerCompiler(
  namedSchemas?: () => Record<string, unknown>,
): FastifySerializerCompiler<unknown> {
  const serializers = lazily(
    () => buildSerializers()(namedSchemas?.()) as FastifySerializerCompiler<unknown>,
  );
  return (route) => {
    const serializer = lazily(() => serializers()(route));
    return (data) => serializer()(data);
  };
}

export function compileSchemasOnDemand(api: FastifyInstance): void {
  api.setValidatorCompiler(newValidatorCompiler());
  api.setSerializerCompiler(newSerializerCompiler(() => api.getSchemas()));
}
