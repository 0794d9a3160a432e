import { execSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { MAX_ROSTER_BYTES } from '../../src/organising/roster/limits.ts';
import { PAGES } from './pages.ts';

const guide = String(PAGES.get('docs/guides/deployment.md'));

test.skipIf(process.platform === 'win32')("the guide's command fills in the whole Caddyfile", () => {
  const filled = execSync(String(guide.match(/^sed .* Caddyfile(?= \|)/m)), { encoding: 'utf8' });
  expect(filled).toContain('\npay.example.com {');
  expect(filled).toContain('reverse_proxy 127.0.0.1:3000 {');
  expect(filled).not.toContain('{$');
});

test("the guide's nginx admits the largest class list, in base64", () => {
  const mebibytes = Number(guide.match(/client_max_body_size (\d+)m;/)?.[1]);
  expect(mebibytes * 2 ** 20).toBeGreaterThan((MAX_ROSTER_BYTES * 4) / 3);
});
