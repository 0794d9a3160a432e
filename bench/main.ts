import { availableParallelism, cpus } from 'node:os';
import { benchmarkWebAuthn } from './webauthn.ts';

console.log(
  `Node ${process.versions.node}, OpenSSL ${process.versions.openssl}, ${availableParallelism()} cores of ${cpus()[0]?.model}`,
);
await benchmarkWebAuthn();
