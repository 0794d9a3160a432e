// How long a payment made through one server takes to show in a browser that is connected to another.
import { randomInt, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { launchChromium } from '../test/support/chromium.ts';
import { describeMachine } from './measure.ts';
import { onEachDatabase, type Payer, signUpMany, withServers } from './site.ts';
import { openStream } from './stream.ts';

const OTHER_STREAMS = [0, 1000, 9999];
const PAYMENTS = 20;

/** From sending each payment until its note is on the payee's home page. Sorted. */
async function measureDelays(port: number, { cookie }: Payer, payee: Payer, page: Page): Promise<number[]> {
  const delays: number[] = [];
  while (delays.length < PAYMENTS) {
    await sleep(randomInt(500, 750));
    const note = randomUUID();
    const start = performance.now();
    const body = JSON.stringify({ targetID: payee.id, amount: 0.01, note });
    const answer = await fetch(`http://127.0.0.1:${port}/transactions`, {
      method: 'POST',
      headers: { cookie },
      body,
    });
    if (!answer.ok) throw new Error(`A payment failed: ${await answer.text()}`);
    // Frame by frame. Playwright's own waiting looks ever more rarely.
    await page.evaluate(`new Promise(function look(shown) {
      document.body.textContent.includes('${note}') ? shown() : requestAnimationFrame(() => look(shown));
    })`);
    delays.push(Math.round(performance.now() - start));
  }
  return delays.sort((left, right) => left - right);
}

console.log(describeMachine());
await onEachDatabase((kind, url) =>
  withServers(url, 2, async ([writer = 0, reader = 0]) => {
    const [payer, payee, ...others] = await signUpMany(writer, Math.max(...OTHER_STREAMS) + 2);
    if (!payer || !payee) throw new Error('Nobody signed up.');
    const browser = await launchChromium();
    const streams: (() => void)[] = [];
    try {
      const page = await browser.newPage();
      const origin = `http://localhost:${reader}`;
      const cookies = payee.cookie.split('; ').map((pair) => pair.split('='));
      await page
        .context()
        .addCookies(cookies.map(([name = '', value = '']) => ({ name, value, url: origin })));
      for (const count of OTHER_STREAMS) {
        while (streams.length < count) {
          const group = others.slice(streams.length, Math.min(count, streams.length + 200));
          streams.push(...(await Promise.all(group.map(({ cookie }) => openStream(reader, { cookie })))));
        }
        await page.goto(origin, { waitUntil: 'networkidle' });
        const delays = await measureDelays(writer, payer, payee, page);
        console.log(
          `${kind}, ${count + 1} streams: median ${delays[PAYMENTS / 2]} ms, slowest ${delays.at(-1)} ms`,
        );
      }
    } finally {
      for (const close of streams) close();
      await browser.close();
    }
  }),
);
