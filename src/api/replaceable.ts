// A program may have added its own route at a path that a later release came to use, and two plain paths would clash.
// So one part of such a path is written as a pattern, and the program's route wins.
import type { FastifyInstance } from 'fastify';

// Only the first letter is the pattern, because the router tells two routes apart by their plain text alone.
const asPattern = (part: string): string => `:name(^${part.slice(0, 1)}$)${part.slice(1)}`;

export function replaceable(path: string): string {
  return path.replace(/[^/]+$/, asPattern);
}

/** For the routes that are added to `api` after this, and whose path has one of these parts. */
export function makeReplaceable(api: FastifyInstance, newParts: readonly string[]): void {
  api.addHook('onRoute', (route) => {
    const parts = route.url.split('/');
    const first = parts.findIndex((part) => newParts.includes(part));
    route.url = parts.map((part, place) => (place === first ? asPattern(part) : part)).join('/');
  });
}

export function withoutPatterns(url: string): string {
  return url.replace(/:name\(\^(.+)\$\)/, '$1');
}
