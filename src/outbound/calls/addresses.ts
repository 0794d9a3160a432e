// Which addresses the server may call. These rules make no call and resolve no name.
import { isIP } from 'node:net';
import ipaddr from 'ipaddr.js';
import { invalidField } from '../../api/errors.ts';
import { itemsOf, type SettingType } from '../../base/settings.ts';
import { WEBHOOK_LIMITS } from '../limits.ts';

const GLOBAL_UNICAST = ipaddr.IPv6.parseCIDR('2000::/3');
const NAT64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96');
// It is in no private range, but leads to the host of whichever virtual machine calls it.
const AZURE_PLATFORM = '168.63.129.16';
const LOCAL_NAME = /^[^.]*$|\.(localhost|localdomain|local|internal|lan|arpa)$/;
const ALLOWED_HOST_FORM = /^(\[[\da-f:.]+\]|[\p{L}\p{N}_.-]+)(?::(\d{1,5}))?$/iu;

/** Forms that tunnel to an IPv4 address are refused, except NAT64, by which a host with only IPv6 reaches the others. */
export function isPublicAddress(text: string): boolean {
  if (!isIP(text) || text.includes('%')) return false;
  const address = ipaddr.parse(text);
  if (address instanceof ipaddr.IPv4) return address.range() === 'unicast' && text !== AZURE_PLATFORM;
  if (address.match(NAT64)) return isPublicAddress(address.toByteArray().slice(12).join('.'));
  return address.match(GLOBAL_UNICAST) && address.range() === 'unicast';
}

const bareHostOf = ({ hostname }: URL): string => hostname.replace(/^\[|\]$|\.+$/g, '');

const portOf = ({ port, protocol }: URL): number => Number(port || (protocol === 'https:' ? 443 : 80));

function parseAllowedHost(entry: unknown): { host: string; port?: number } | undefined {
  if (typeof entry !== 'string') return undefined;
  const [, host, port] = ALLOWED_HOST_FORM.exec(isIP(entry) === 6 ? `[${entry}]` : entry) ?? [];
  if (!host || !URL.canParse(`http://${host}:${port ?? 80}`)) return undefined;
  return { host: bareHostOf(new URL(`http://${host}`)), port: port ? Number(port) : undefined };
}

const areHosts = (value: unknown): boolean => Array.isArray(value) && value.every(parseAllowedHost);

export const allowedHosts: SettingType<readonly string[]> = {
  expected: 'a list of host names or addresses, each with or without a port, such as bot.lan:8080',
  accepts: areHosts,
  parse: (text) => (areHosts(itemsOf(text)) ? itemsOf(text) : undefined),
};

/**
 * - `allowed`: the operator has named its host, which may have any address.
 * - `public`: it may be called if its host turns out to have only public addresses.
 */
export function judgeUrl(url: URL, allowed: readonly string[]): 'allowed' | 'public' | 'refused' {
  if (!['http:', 'https:'].includes(url.protocol) || url.port === '0') return 'refused';
  const host = bareHostOf(url);
  const isAllowed = allowed
    .map(parseAllowedHost)
    .some((entry) => entry?.host === host && [undefined, portOf(url)].includes(entry.port));
  if (isAllowed) return 'allowed';
  const mayBePublic = isIP(host) ? isPublicAddress(host) : !LOCAL_NAME.test(host);
  return url.protocol === 'https:' && mayBePublic ? 'public' : 'refused';
}

/** Reads the URL of a new receiver. What its name resolves to is judged at each call, since that can change. */
export function readReceiverUrl(field: string, text: string, allowed: readonly string[]): URL {
  const tooLong = invalidField(field, `be at most ${WEBHOOK_LIMITS.urlCharacters} characters`, {
    reason: 'too_long',
    max: WEBHOOK_LIMITS.urlCharacters,
  });
  if (text.length > WEBHOOK_LIMITS.urlCharacters) throw tooLong;
  if (!URL.canParse(text) || /[\s\p{Cc}]/u.test(text.trim()))
    throw invalidField(field, 'be a web address, such as https://example.com/hook', {
      reason: 'not_an_address',
    });
  const url = new URL(text);
  url.hash = '';
  if (url.href.length > WEBHOOK_LIMITS.urlCharacters) throw tooLong;
  if (url.username || url.password)
    throw invalidField(field, 'hold no username or password', { reason: 'not_an_address' });
  if (judgeUrl(url, allowed) === 'refused')
    throw invalidField(field, 'be a public https address, or on a host that the operator has allowed', {
      reason: 'not_public',
    });
  return url;
}
