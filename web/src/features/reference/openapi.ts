// As much of OpenAPI 3.1 as the reference shows.
import { queryOptions } from '@tanstack/react-query';

export interface Schema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  enum?: unknown[];
  const?: unknown;
  default?: unknown;
  examples?: unknown[];
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  minimum?: number;
  maximum?: number;
  minLength?: number;
  maxLength?: number;
  minItems?: number;
  maxItems?: number;
}

export type NamedSchemas = Record<string, Schema>;

export interface Parameter {
  name: string;
  in: string;
  required?: boolean;
  description?: string;
  schema?: Schema;
}

export interface Body {
  description?: string;
  /** By media type. */
  content?: Record<string, { schema?: Schema }>;
}

interface OperationObject {
  operationId: string;
  summary?: string;
  description?: string;
  tags?: string[];
  parameters?: Parameter[];
  requestBody?: Body;
  /** By status, or `default`. */
  responses?: Record<string, Body>;
  security?: unknown[];
  'x-recent-passkey-check'?: boolean;
}

export interface Operation extends OperationObject {
  /** In capitals. */
  method: string;
  path: string;
}

export interface ApiDocument {
  info: { version: string };
  tags?: { name: string }[];
  paths: Record<string, Record<string, OperationObject>>;
  components: { schemas: NamedSchemas; securitySchemes: { signIn: { name: string } } };
}

export function operationsOf({ paths }: ApiDocument): Operation[] {
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, details]) => ({ ...details, method: method.toUpperCase(), path })),
  );
}

export const documentQuery = queryOptions({
  queryKey: ['openapi'],
  async queryFn(): Promise<ApiDocument> {
    const response = await fetch('/openapi.json').catch(() => undefined);
    const body = await response?.json().catch(() => undefined);
    if (response?.ok && body) return body;
    throw new Error(`The description of the API could not be loaded. ${body?.error ?? ''}`.trim());
  },
  staleTime: Number.POSITIVE_INFINITY,
});
