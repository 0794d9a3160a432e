import { openDatabase } from '../database/open.ts';
import { LEDGER_CHECKS, MAX_FAULTS_PER_CHECK } from '../ledger/audit.ts';
import { PAYMENT_CHECKS } from '../payments/audit.ts';
import { withDefaults } from '../server/options.ts';
import { type Environment, readDatabaseUrl } from './config.ts';

/** Prints each check's verdict, and says whether all passed. It reads one snapshot, so a server may keep running. */
export async function audit(env: Environment, print: (line: string) => void): Promise<boolean> {
  const { databaseUrl } = withDefaults({ databaseUrl: readDatabaseUrl(env) });
  const database = await openDatabase(databaseUrl, { existing: true });
  try {
    return await database.snapshot(async (queries) => {
      let isRight = true;
      for (const { claim, findFaults } of [...LEDGER_CHECKS, ...PAYMENT_CHECKS]) {
        const faults = await findFaults(queries);
        print(`${faults.length === 0 ? 'ok    ' : 'FAILED'} ${claim}`);
        for (const fault of faults) print(`         ${fault}`);
        if (faults.length >= MAX_FAULTS_PER_CHECK) print('         There may be more.');
        isRight &&= faults.length === 0;
      }
      print(
        isRight
          ? 'The books are right.'
          : "The books are wrong. An account's number is its owner's id; 0 is the mint.",
      );
      return isRight;
    });
  } finally {
    await database.close();
  }
}
