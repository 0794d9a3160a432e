import { type Actor, requirePermission } from '../../actors/actor.ts';
import { ApiError, invalidField } from '../../api/errors.ts';
import { Semaphore } from '../../base/semaphore.ts';
import type { Database } from '../../database/database.ts';
import { readGroupName } from '../group-names.ts';
import type { Issuer } from '../invites/codes.ts';
import { MAX_GROUPS } from '../members/groups.ts';
import { changeAsStaff } from '../staff-change.ts';
import { issueCards } from './issuing.ts';
import { type Listed, toListed } from './listed.ts';
import { planImport } from './plan.ts';
import { readRoster } from './read-roster.ts';
import { DEFAULT_CARD_DAYS, type RosterAnswer, type RosterInput } from './schemas.ts';

const TURNS = { atOnce: 1, maxWaiting: 10, maxWaitMs: 30_000 };

const overloaded = (): ApiError =>
  new ApiError(503, 'overloaded', 'Other lists are being read. Nothing was changed; try again.').withParams({
    reason: 'rosters',
  });

/** Rosters take turns on a server, since reading one can take much memory and time. */
export class RosterImporter {
  readonly #turns = new Semaphore(TURNS, overloaded);
  readonly #database: Database;
  readonly #issuer: Issuer;

  constructor(database: Database, issuer: Issuer) {
    this.#database = database;
    this.#issuer = issuer;
  }

  async run(actor: Actor, input: RosterInput): Promise<RosterAnswer> {
    requirePermission(actor, 'organise');
    const group = readGroupName('group', input.group);
    return this.#turns.run(async () => {
      const roster = await readRoster(sourceOf(input), input);
      const listed = await toListed(roster.people, group);
      const people = input.dryRun ? this.#preview(listed) : this.#commit(actor, listed, input.days);
      return { ...roster, people: await people };
    });
  }

  async #preview(people: Listed[]): Promise<RosterAnswer['people']> {
    const { steps } = await planImport(this.#database.queries, this.#issuer.secret, people);
    return steps.map(({ entry }) => entry);
  }

  #commit(actor: Actor, people: Listed[], days = DEFAULT_CARD_DAYS): Promise<RosterAnswer['people']> {
    if (new Set(people.flatMap(({ group }) => group?.toLowerCase() ?? [])).size > MAX_GROUPS) {
      const message = `A site can have ${MAX_GROUPS.toLocaleString('en')} groups, and this list has more. Check the column of groups.`;
      throw new ApiError(409, 'too_many_groups', message, 'columns').withParams({
        reason: 'roster',
        max: MAX_GROUPS,
      });
    }
    return changeAsStaff(this.#database, actor, { permission: 'organise' }, async (change) => {
      const plan = await planImport(change.transaction.queries, this.#issuer.secret, people);
      return issueCards(change, this.#issuer, plan, days);
    });
  }
}

function sourceOf({ file, text }: RosterInput): Uint8Array | string {
  if (file === undefined) {
    if (text !== undefined) return text;
    throw new ApiError(400, 'missing_field', 'Either the file or the text is required.', 'file');
  }
  if (text !== undefined) throw invalidField('text', 'be left out when there is a file');
  // Node would pass over any other character without a word.
  if (/[^\w+/=\r\n-]/.test(file)) throw invalidField('file', 'be in base64');
  return Buffer.from(file, 'base64');
}
