// Runs inside each runtime, with the built library.
import * as library from '../../dist/webauthn/index.js';
import { caseRunner } from '../support/run-case.ts';

export async function runAll(url) {
  const runCase = caseRunner(library);
  const answers = [];
  for (const given of await (await fetch(`${url}/cases`)).json()) answers.push(await runCase(given));
  const report = {
    userAgent: navigator.userAgent,
    hasNodeCrypto: !!globalThis.process?.getBuiltinModule,
    answers,
  };
  await (await fetch(`${url}/report`, { method: 'POST', body: JSON.stringify(report) })).text();
}
