/** One verified issue of a document that its publisher replaces from time to time. */
export interface Edition {
  /** Never falls from one edition to the next. */
  serial?: number;
  /** What part of the whole it is about. Never changes from one edition to the next. */
  scope?: string;
  nextUpdate?: Date;
  entryCount: number;
}

export interface Download {
  url: string;
  maxBytes: number;
  /** For data that is not signed, which a redirect could take off https. */
  refusesRedirects?: boolean;
}

export interface Source<T extends Edition> {
  /** Absent for a document that is only ever handed in. */
  server?: Download;
  /** Throws unless the document is authentic at that time. */
  open(bytes: Uint8Array, at: Date): T | Promise<T>;
  /** Throws `certificate_revoked` for a revoked signer. It is called only in a refresh, and may use the network. */
  checkSigner?(edition: T, stopped: AbortSignal): Promise<void>;
}

export interface FeedStatus {
  url?: string;
  /** A BLOB's `no`, or the time in milliseconds at which a revocation list was issued. */
  serial?: number;
  entries: number;
  /** Times are in ISO 8601. */
  nextUpdate?: string;
  checkedAt?: string;
  /** There is no copy, or it is overdue. It stays in use all the same. */
  stale: boolean;
  /** Why the latest attempt failed. */
  error?: string;
}
