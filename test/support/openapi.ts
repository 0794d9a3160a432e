import { ok } from './caller.ts';

/** Every operation of a site's OpenAPI document, with a `name` such as `GET /me`. */
export async function operationsOf(site) {
  const { paths } = await ok(site.visitor().get('/openapi.json'));
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      name: `${method.toUpperCase()} ${path}`,
      ...operation,
    })),
  );
}
