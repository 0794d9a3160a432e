// Runs the statements of one long read, such as an audit, while the server goes on.
// Plain JavaScript, because a thread loads it by its path, from the sources as well as from the build.
import { parentPort, workerData } from 'node:worker_threads';
import { openSqlite } from './sqlite-drivers/open-file.js';

const BUSY_TIMEOUT_MS = 5000;

const file = openSqlite(workerData, { readOnly: true, timeout: BUSY_TIMEOUT_MS });

/** @param {import('./sqlite-reader.ts').Question} question */
function answer({ text, parameters }) {
  try {
    const statement = file.prepare(text);
    statement.setReturnArrays(true);
    return { rows: statement.all(...parameters), names: statement.columns().map(({ name }) => name) };
  } catch (error) {
    // An error would lose its code on the way to the other thread.
    const { message, code, errcode } = /** @type {Error & { code?: string, errcode?: number }} */ (error);
    return { error: { message, code, errcode } };
  }
}

parentPort?.on('message', (question) => {
  if (question !== 'close') return parentPort?.postMessage(answer(question));
  file.close();
  parentPort?.close();
});
