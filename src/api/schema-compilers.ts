import buildValidators from '@fastify/ajv-compiler';
import buildSerializers from '@fastify/fast-json-stringify-compiler';
import type { FastifyInstance, FastifySchemaCompiler, FastifySerializerCompiler } from 'fastify';
import { AJV_OPTIONS } from './input.ts';

function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

/** Compiles each route's schemas when it is first called, since doing so for all takes a good part of a start. */
export function compileSchemasOnDemand(api: FastifyInstance): void {
  const validators = lazily(
    () => buildValidators()({}, { customOptions: AJV_OPTIONS }) as FastifySchemaCompiler<unknown>,
  );
  api.setValidatorCompiler((route) => {
    const validator = lazily(() => validators()(route));
    return (data) => {
      const validate = validator();
      return validate(data) === true || { error: validate.errors ?? [] };
    };
  });
  const serializers = lazily(
    () => buildSerializers()(api.getSchemas()) as FastifySerializerCompiler<unknown>,
  );
  api.setSerializerCompiler((route) => {
    const serializer = lazily(() => serializers()(route));
    return (data) => serializer()(data);
  });
}
