import { testFailingCalls } from './support/faults.ts';
import { isAboutAccount } from './support/routes.ts';

await testFailingCalls((route) => !isAboutAccount(route));
