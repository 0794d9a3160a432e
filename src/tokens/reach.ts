// Which routes a token may reach.

import type { RouteOptions } from 'fastify';
import { TOKEN_SCOPES, type TokenScope } from '../actors/roles.ts';
import { PERMISSION_OF } from '../actors/tokens.ts';

/** All that `grant` reaches of the console. */
const GRANTING = ['grant', 'findOperationOutcome'];

/** These name a permission that a scope gives, but are for a person. A standing order would outlive its token. */
const FOR_PEOPLE = [
  ...['getSettings', 'checkInvite', 'beginSigning', 'createStandingOrder', 'beginSigningStandingOrder'],
  ...['getStudyConsent', 'joinStudy', 'getParticipation', 'withdrawFromStudy'],
  ...['reportPrompts', 'getOwnStudyRecords'],
];

/** A token needs one of these. A route that names no permission, such as one about passkeys, has none. */
export function scopesAdmittedBy({
  config: { permission, orPermission, access } = {},
  schema: { operationId = '' } = {},
}: Pick<RouteOptions, 'config' | 'schema'>): TokenScope[] {
  if (access === 'recentlyVerified' || FOR_PEOPLE.includes(operationId)) return [];
  if (permission === 'mint' && !GRANTING.includes(operationId)) return [];
  return TOKEN_SCOPES.filter((scope) => [permission, orPermission].includes(PERMISSION_OF[scope]));
}
