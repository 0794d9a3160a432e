import { runAll } from './run-all.js';

export default { test: (_controller, env) => runAll(env.SERVER) };
