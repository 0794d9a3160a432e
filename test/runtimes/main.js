import { runAll } from './run-all.js';

await runAll(process.argv.at(-1));
