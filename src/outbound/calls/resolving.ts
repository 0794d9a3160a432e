import { lookup, Resolver } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import { isPublicAddress } from './addresses.ts';

/** Gives a name's addresses. */
type Resolve = (name: string, signal: AbortSignal) => Promise<string[]>;

export interface Resolvers {
  /** For the names that members choose. */
  public: Resolve;
  /** For the names that the operator has allowed, which may be in the hosts file. */
  allowed: Resolve;
}

/** The system's resolver would hold a thread of libuv's small pool for as long as a name server keeps silent. */
export async function askNameServers(
  resolver: Resolver,
  name: string,
  signal: AbortSignal,
): Promise<string[]> {
  signal.addEventListener('abort', () => resolver.cancel());
  const answers = await Promise.allSettled([resolver.resolve4(name), resolver.resolve6(name)]);
  return answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : []));
}

const underWay = new Map<string, Promise<string[]>>();

/** Calls that want the same name share a lookup, so that a name holds at most one thread. */
const askSystem: Resolve = (name) => {
  const asking =
    underWay.get(name) ??
    lookup(name, { all: true })
      .then((found) => found.map(({ address }) => address))
      .finally(() => underWay.delete(name));
  underWay.set(name, asking);
  return asking;
};

export const REAL_RESOLVERS: Resolvers = {
  public: (name, signal) => askNameServers(new Resolver({ timeout: 2000, tries: 2 }), name, signal),
  allowed: askSystem,
};

/** A socket connects to exactly the addresses that this has judged, so a name cannot change in between. */
export function checkedLookup(
  resolvers: Resolvers,
  trust: keyof Resolvers,
  signal: AbortSignal,
): LookupFunction {
  return (name, { all }, done) => {
    resolvers[trust](name, signal).then(
      (addresses) => {
        const found = addresses.map((address) => ({ address, family: isIP(address) }));
        if (!found[0]) done(new Error('The name has no address.'), '');
        else if (trust === 'public' && !addresses.every(isPublicAddress))
          done(new Error('The name has an address that is not public.'), '');
        else if (all) done(null, found);
        else done(null, found[0].address, found[0].family);
      },
      (error) => done(error, ''),
    );
  };
}
