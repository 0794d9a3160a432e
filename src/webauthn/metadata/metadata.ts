import { expectOnly, readFile, readInstance, readList, readSwitch, readText } from '../arguments.ts';
import { NO_AAGUID } from '../authenticator-data.ts';
import { digest } from '../crypto/index.ts';
import { toHex, withUuidDashes } from '../encoding.ts';
import { quote, unexpected, WebAuthnError } from '../errors.ts';
import { Refreshing } from '../feeds/refreshing.ts';
import {
  REFRESH_MEMBERS,
  type RefreshPolicy,
  type RefreshSettings,
  readRefreshPolicy,
  readServerUrl,
} from '../feeds/settings.ts';
import type { Source } from '../feeds/types.ts';
import { RevocationLists } from '../revocation/revocation-lists.ts';
import type { Certificate } from '../x509/certificate.ts';
import { type RootFile, readRoots, type TrustedRoot } from '../x509/roots.ts';
import { type Blob, openBlob, type SignerRules } from './blob.ts';
import { Catalog } from './catalog.ts';
import type { Entry } from './entry.ts';
import { type LocalStatement, readLocalStatements } from './local-statements.ts';
import { checkSignerOnline } from './signer-revocation.ts';
import type { AuthenticatorModel } from './types.ts';

const CODE = 'invalid_settings';
const MAX_BLOB_BYTES = 64 * 1024 * 1024;
const MEMBERS = [
  'servers',
  'roots',
  'signerName',
  'statements',
  'revocationLists',
  'fetchRevocationLists',
] as const;

export interface MetadataSettings extends RefreshSettings {
  /** Where BLOBs are published, such as `https://mds.fidoalliance.org`. Default: none, and so no network. */
  servers?: readonly string[];
  /** Certificates, to one of which a BLOB's signer must lead. Default: those of the FIDO Alliance's service. */
  roots?: readonly RootFile[];
  /** The host name in the signer's certificate. Under FIDO's roots it defaults to `mds.fidoalliance.org`. */
  signerName?: string;
  /** Statements of your own. They need no signature. */
  statements?: readonly LocalStatement[];
  /** Lists against which a BLOB's signer is checked. */
  revocationLists?: RevocationLists;
  /** With each download, also fetches the revocation lists that the signer's certificates name. */
  fetchRevocationLists?: boolean;
}

/**
 * What is known about authenticator models, from FIDO metadata (MDS3) and from statements of your own.
 *
 * @example
 * const metadata = new Metadata({ servers: ['https://mds.fidoalliance.org'] });
 * await metadata.start();
 * const rp = new RelyingParty({ id, name, origins, attestation: { metadata } });
 */
export class Metadata extends Refreshing<Blob> {
  readonly #local: Catalog;
  readonly #now: () => Date;

  /** @throws {WebAuthnError} `invalid_settings`. */
  constructor(settings: MetadataSettings = {}) {
    expectOnly(settings, [...MEMBERS, ...REFRESH_MEMBERS], 'the settings', CODE);
    const policy = readRefreshPolicy(settings);
    super(readSources(settings, policy), policy);
    this.#local = new Catalog(readLocalStatements(settings.statements ?? []));
    this.#now = policy.now;
  }

  /**
   * Verifies a BLOB that you have at hand, with no network, and uses it as the copy from `server`.
   *
   * @param server One of `servers`. Default: the first, if any.
   * @throws {WebAuthnError} `invalid_metadata`, `certificate_revoked` or `older_than_current`, and nothing changes;
   * or `cache_failed`, and it is in use.
   */
  async load(blob: string | Uint8Array, server?: string): Promise<void> {
    const feed = this.feeds.find(({ url }) => server === undefined || url === server);
    if (!feed) throw unexpected('invalid_argument', 'one of the servers in the settings', server);
    await feed.load(readFile(blob, MAX_BLOB_BYTES, 'the metadata BLOB', 'invalid_metadata'));
  }

  /** @param id An AAGUID, or the key identifier of a U2F model's certificate. */
  find(id: string): AuthenticatorModel | undefined {
    const key = readText(id, 'the AAGUID')
      .toLowerCase()
      .replace(/^[0-9a-f]{32}$/, withUuidDashes);
    const entries = this.#entriesFor(key);
    if (entries.length === 0) return undefined;
    return structuredClone({
      name: nameOf(entries),
      revoked: this.isRevoked(key),
      statusReports: entries.flatMap(({ reports }) => reports),
      statement: entries.find(({ statement }) => statement)?.statement,
    });
  }

  /** @internal */
  isRevoked(aaguid: string): boolean {
    return this.#catalogs.some((catalog) => catalog.faultsOfModel(aaguid, this.#now()).length > 0);
  }

  /** @internal */
  modelOf(
    aaguid: string,
    certificate: Certificate | undefined,
  ): { name: string; roots: TrustedRoot[] } | undefined {
    const entries = idsOf(aaguid, certificate)
      .map((id) => this.#entriesFor(id))
      .find((found) => found.length > 0);
    return entries && { name: nameOf(entries), roots: entries.flatMap(({ roots }) => roots) };
  }

  /** @internal */
  checkStatus(aaguid: string, path: readonly Certificate[], now: Date): void {
    const [fault] = this.#catalogs.flatMap((catalog) => [
      ...idsOf(aaguid, path[0]).flatMap((id) => catalog.faultsOfModel(id, now)),
      ...catalog.faultsOfPath(path, now),
    ]);
    if (!fault) return;
    throw new WebAuthnError(
      'authenticator_revoked',
      `Expected an authenticator in good standing, but ${quote(nameOf([fault.entry]))} has the status ${fault.report.status}.`,
    );
  }

  get #catalogs(): Catalog[] {
    return [this.#local, ...this.editions.map(({ catalog }) => catalog)];
  }

  #entriesFor(id: string): Entry[] {
    return this.#catalogs.flatMap((catalog) => catalog.entriesFor(id));
  }
}

function idsOf(aaguid: string, certificate: Certificate | undefined): string[] {
  const keyIdentifiers = certificate ? [toHex(digest('sha1', certificate.keyBytes))] : [];
  return aaguid === NO_AAGUID ? keyIdentifiers : [aaguid, ...keyIdentifiers];
}

function nameOf(entries: readonly Entry[]): string {
  return entries.find(({ name }) => name)?.name ?? 'Unnamed authenticator';
}

function readSources(settings: MetadataSettings, policy: RefreshPolicy): Source<Blob>[] {
  const rules: SignerRules = {
    roots: settings.roots === undefined ? undefined : readRoots(settings.roots, 'roots'),
    signerName:
      settings.signerName === undefined ? undefined : readText(settings.signerName, 'signerName', CODE),
    revocationLists: readInstance(settings.revocationLists, RevocationLists, 'revocationLists'),
  };
  if (rules.roots?.length === 0)
    throw unexpected(CODE, 'at least one of roots, or for them to be left out', []);
  const fetchesLists = readSwitch(settings.fetchRevocationLists, 'fetchRevocationLists');
  const source: Source<Blob> = {
    open: (file, at) => openBlob(file, rules, at),
    async checkSigner({ signerPath }, stopped) {
      await rules.revocationLists?.checkPath(signerPath);
      if (fetchesLists) await checkSignerOnline(signerPath, policy, stopped);
    },
  };
  const urls = readList(settings.servers ?? [], 'servers', CODE).map((url) =>
    readServerUrl(url, 'each of servers'),
  );
  if (urls.length === 0) return [source];
  return [...new Set(urls)].map((url) => ({ ...source, server: { url, maxBytes: MAX_BLOB_BYTES } }));
}
