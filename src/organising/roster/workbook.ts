// Reads the sheets of an .xlsx file.
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import { unzipSync } from 'fflate';
import { refuseOtherArchives, SAVE_AGAIN } from './file-kinds.ts';
import { MAX_COLUMNS, MAX_ROWS, unreadable } from './limits.ts';
import type { Row } from './rows.ts';

export interface Sheet {
  name: string;
  /** At most one row and one column more than the limits allow. */
  rows: Row[];
}

const MAX_UNPACKED_BYTES = 32 * 1024 * 1024;
const MAX_PARTS = 1000;
const MAX_HEAP_MEGABYTES = 192;
const MAX_MILLISECONDS = 15_000;

// The library parses without a pause, and fills in every cell up to the farthest one. So it gets a thread whose
// memory and time are limited. The source is here so that it needs no file of its own in the bundled command.
const THREAD_SOURCE = `
  const { parentPort, workerData: { library, bytes } } = require('node:worker_threads');
  const textOf = (cell) => (cell instanceof Date ? (cell.toJSON() ?? '').slice(0, 10) : String(cell ?? ''));
  function rowsOf(data) {
    const rows = [];
    for (let place = 0; place < data.length && rows.length <= ${MAX_ROWS}; place++) {
      const width = Math.min(data[place].findLastIndex((cell) => cell !== null) + 1, ${MAX_COLUMNS + 1});
      if (width > 0) rows.push({ line: place + 1, cells: data[place].slice(0, width).map(textOf) });
    }
    return rows;
  }
  const reader = require(library);
  (reader.default ?? reader)(bytes).then(
    (sheets) => parentPort.postMessage(sheets.map(({ sheet, data }) => ({ name: sheet, rows: rowsOf(data) }))),
    () => parentPort.postMessage(null),
  );
`;

const require = createRequire(import.meta.url);
const damaged = () =>
  unreadable(`The workbook is damaged or incomplete. ${SAVE_AGAIN}`, { reason: 'damaged' });
const tooLarge = () =>
  unreadable(
    'The workbook holds too much to read. Copy the names, usernames and groups to a new one, or paste them.',
    { reason: 'workbook_too_large' },
  );

let previousRead: Promise<unknown> = Promise.resolve();

export async function readSheets(bytes: Uint8Array): Promise<Sheet[]> {
  checkArchive(bytes);
  // Workbooks take turns, so that several uploads need no more memory than one.
  const read = previousRead.then(() => readInThread(bytes));
  previousRead = read.then(
    () => undefined,
    () => undefined,
  );
  return read;
}

/** Looks only at the archive's directory. No part is ever unpacked to more than the size stated there. */
function checkArchive(bytes: Uint8Array): void {
  const paths: string[] = [];
  let unpackedBytes = 0;
  try {
    unzipSync(bytes, {
      filter({ name, size, originalSize }) {
        if (paths.push(name) > MAX_PARTS) throw tooLarge();
        if (/\.(xml|rels)$/.test(name)) unpackedBytes += Math.max(size, originalSize);
        return false;
      },
    });
  } catch {
    throw paths.length > MAX_PARTS ? tooLarge() : damaged();
  }
  refuseOtherArchives(paths);
  if (unpackedBytes > MAX_UNPACKED_BYTES) throw tooLarge();
}

async function readInThread(bytes: Uint8Array): Promise<Sheet[]> {
  const thread = new Worker(THREAD_SOURCE, {
    eval: true,
    execArgv: [],
    workerData: { library: require.resolve('read-excel-file/universal'), bytes },
    resourceLimits: { maxOldGenerationSizeMb: MAX_HEAP_MEGABYTES },
  });
  try {
    const signal = AbortSignal.timeout(MAX_MILLISECONDS);
    const [sheets] = (await once(thread, 'message', { signal })) as [Sheet[] | null];
    if (!sheets) throw damaged();
    return sheets;
  } catch (error) {
    const { code } = error as { code?: string };
    throw code === 'ERR_WORKER_OUT_OF_MEMORY' || code === 'ABORT_ERR' ? tooLarge() : error;
  } finally {
    await thread.terminate();
  }
}
