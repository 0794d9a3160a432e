import { sweep } from './support/sweep.ts';

await sweep('economy');
