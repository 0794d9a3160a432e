import type * as api from '../studies/results/schemas.ts';
import { type AccountsClient, transportOf } from './accounts-client.ts';
import { member, type Transport } from './transport.ts';

export type {
  ArmResults,
  CeremonyResults,
  ExportTable,
  Median,
  OwnRow,
  ParticipantRecords,
  Proportion,
  StudyResults,
} from '../studies/results/schemas.ts';

const pathOf = (id: number, rest: string): string => `/admin/studies/${encodeURIComponent(id)}${rest}`;

/**
 * Reads what a study has recorded. It uses the sign-in of the client that it is given.
 *
 * @example
 * const studyResults = new StudyResultsClient(tessera);
 * const { arms } = await studyResults.getResults(study.id);
 * const zip = await studyResults.downloadExport(study.id);
 */
export class StudyResultsClient {
  readonly #transport: Transport;

  constructor(client: AccountsClient) {
    this.#transport = transportOf(client);
  }

  /** For organisers. The figures of a large study can be some seconds old, as `dateCounted` says. */
  getResults(id: number): Promise<api.StudyResults> {
    return member('results', this.#transport.send('GET', pathOf(id, '/results')));
  }

  /** For organisers: a zip of every table, with a codebook and a `datapackage.json`. */
  downloadExport(id: number): Promise<File> {
    return this.#transport.download(pathOf(id, '/export'));
  }

  /** For organisers: one table as CSV. */
  downloadTable(id: number, table: api.ExportTable): Promise<File> {
    return this.#transport.download(pathOf(id, `/export/${encodeURIComponent(table)}`));
  }

  /** For a participant: all that is recorded of them. */
  getOwnRecords(): Promise<api.ParticipantRecords> {
    return member('records', this.#transport.send('GET', '/study/participant/records'));
  }
}
