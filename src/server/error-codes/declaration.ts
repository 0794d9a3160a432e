// The form in which an error code is declared.
import type { RouteOptions } from 'fastify';
import type { ErrorStatus } from '../../api/errors.ts';

export type RouteTest = (route: RouteOptions) => boolean;

interface DeclaredError {
  status: ErrorStatus;
  /** One line of Markdown, for the manual. */
  meaning: string;
  /** The operations that can give it, by `operationId`. */
  operations?: readonly string[];
  /** Picks out further routes that can give it, where that follows from how they are declared. */
  routes?: RouteTest;
}

export type ErrorTable = Record<string, DeclaredError>;
