// `npm run messages` brings the PO files up to date with the source, and lists what is left to do.
import { writeFileSync } from 'node:fs';
import { messagesIn } from './extract.ts';
import { faultsOfCatalogue, faultsOfSource } from './faults.ts';
import { faultsOfLoading } from './loading.ts';
import { poFileOf, readTranslations, TRANSLATED, updatedPo } from './po-files.ts';
import { readSources } from './sources.ts';

const sources = readSources();
const messages = messagesIn(sources);
for (const language of TRANSLATED) writeFileSync(poFileOf(language), updatedPo(language, messages));
const faults = [
  ...sources.flatMap(faultsOfSource),
  ...faultsOfLoading(sources),
  ...TRANSLATED.flatMap((language) =>
    faultsOfCatalogue(language, readTranslations(poFileOf(language)), messages),
  ),
];
for (const fault of faults) console.error(fault);
console.log(`There are ${messages.size} messages, and ${faults.length} things to do.`);
process.exitCode = faults.length > 0 ? 1 : 0;
