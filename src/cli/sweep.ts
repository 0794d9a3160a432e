import { SqlStore } from '../accounts/store/sql-store.ts';
import { sweep as sweepStore } from '../accounts/sweeping.ts';
import { withExistingDatabase } from './database.ts';
import type { Environment } from './variables.ts';

export async function sweep(env: Environment): Promise<void> {
  const { challenges, sessions } = await withExistingDatabase(env, (database) =>
    sweepStore(new SqlStore(database)),
  );
  console.log(`Challenges deleted: ${challenges}. Sign-ins deleted: ${sessions}.`);
}
