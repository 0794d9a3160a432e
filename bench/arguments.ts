import { parseArgs } from 'node:util';
import { CACHE, findCommit } from './server/builds.ts';
import type { Size } from './server/population.ts';
import { SERVER_PARTS, type ServerPart } from './server/run.ts';
import { AVAILABLE_KINDS, type Kind } from './site.ts';

const PEOPLE = 10_000;
const PAYMENTS = 100_000;
const SCALES = { least: 0.2, most: 30 };
const PAYMENT_COUNTS = { least: PAYMENTS * SCALES.least, most: PAYMENTS * SCALES.most };
const SECONDS = { least: 0.1, most: 600 };
const TURNS = { least: 1, most: 99 };
const PARTS = [...SERVER_PARTS, 'bystander', 'better-auth', 'webauthn'] as const;

export const HELP = `Usage: npm run bench -- [options]

  --scale N,…       Times ${PEOPLE} people and ${PAYMENTS} payments (1). With 1,10 it also prints how each rate and p99 changes
                    The long history in the bystander's rows has as many payments as the smallest size
  --payments N      So many payments at every scale. Search needs few, and then starts much sooner
  --database K,…    Of those installed: ${AVAILABLE_KINDS.join(', ')} (all)
  --only NAME,…     Of: ${PARTS.join(', ')} (all)
  --seconds N       For each row, after its warm-up (5)
  --against COMMIT  Build that commit, take turns with it at each row, and print the ratios. The build is kept in ${CACHE}
  --turns N         Measure each row so many times, and print the median (1, or 3 with --against)
  --json FILE       Also write the figures there
  --profile FOLDER  Write the server's CPU profiles there, which slows it`;

export interface Arguments {
  wantsHelp: boolean;
  sizes: Size[];
  kinds: Kind[];
  parts: ServerPart[];
  includesBystander: boolean;
  includesPeer: boolean;
  includesLibrary: boolean;
  seconds: number;
  /** The full hash of the commit to take turns with. */
  against: string | undefined;
  turns: number;
  json: string | undefined;
  profile: string | undefined;
}

export function readArguments(args: string[]): Arguments {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({
    args,
    options: {
      scale: text,
      payments: text,
      database: text,
      only: text,
      seconds: text,
      against: text,
      turns: text,
      json: text,
      profile: text,
      help: { type: 'boolean' },
    },
  });
  const { scale = '1', seconds = '5', against, json, profile } = values;
  const turns = readNumber('turns', values.turns ?? (against === undefined ? '1' : '3'), TURNS);
  if (!Number.isInteger(turns)) throw new Error(`--turns must be a whole number, not ${turns}.`);
  const scales = scale.split(',').map((item) => readNumber('scale', item, SCALES));
  const payments =
    values.payments === undefined ? undefined : readNumber('payments', values.payments, PAYMENT_COUNTS);
  const parts = readChoices('only', values.only, PARTS);
  return {
    wantsHelp: values.help === true,
    sizes: scales
      .sort((left, right) => left - right)
      .map((times) => ({
        people: Math.round(PEOPLE * times),
        payments: Math.round(payments ?? PAYMENTS * times),
      })),
    kinds: readChoices('database', values.database, AVAILABLE_KINDS),
    parts: SERVER_PARTS.filter((part) => parts.includes(part)),
    includesBystander: parts.includes('bystander'),
    includesPeer: parts.includes('better-auth'),
    includesLibrary: parts.includes('webauthn'),
    seconds: readNumber('seconds', seconds, SECONDS),
    against: against === undefined ? undefined : findCommit(against),
    turns,
    json,
    profile,
  };
}

function readNumber(flag: string, given: string, { least, most }: typeof SCALES): number {
  if (Number(given) >= least && Number(given) <= most) return Number(given);
  throw new Error(`--${flag} must be a number from ${least} to ${most}, not ${JSON.stringify(given)}.`);
}

/** In the order of `choices`. */
function readChoices<T extends string>(flag: string, given: string | undefined, choices: readonly T[]): T[] {
  const wanted = given?.split(',').map((item) => item.trim()) ?? choices;
  const unknown = wanted.find((item) => !choices.includes(item as T));
  if (unknown !== undefined)
    throw new Error(`--${flag} takes ${choices.join(', ')}, not ${JSON.stringify(unknown)}.`);
  return choices.filter((choice) => wanted.includes(choice));
}
