// The sweep's site has an ordinary currency sign, and its member an ordinary username. Here both are as long as can be.
import { expect, test } from 'vitest';
import { layoutFaults, SMALL_SCREENS } from './support/layout.ts';
import { readRoutes } from './support/routes.ts';
import { startScene } from './support/scene.ts';
import { startsOf } from './support/tour.ts';
import { describeTrail, openVisitor, type Trail } from './support/visitor.ts';

const SIGN = 'W'.repeat(32);
const scene = await startScene({ username: 'm'.repeat(50), settings: { CURRENCY_SIGN: SIGN } });
const asMember = (address: string, ...presses: string[]): Trail => ({
  person: scene.member,
  address,
  presses,
});

test('every page fits a small screen with the longest currency sign and username', async () => {
  const routes = (await readRoutes(scene.relay.url)).filter(({ path }) => !path.endsWith('/confirm'));
  const trails = [
    ...routes
      .flatMap((route) => startsOf(scene, route))
      .filter(({ person }) => person === scene.member || person === scene.organiser),
    asMember('/app/split', 'Add', 'How to share it'),
    asMember('/app/split', 'Add', 'Review'),
  ];
  const visitor = await openVisitor(scene);
  const faults: string[] = [];
  for (const trail of trails) {
    await visitor.follow(trail);
    for (const fault of await layoutFaults(visitor, SMALL_SCREENS))
      faults.push(`${describeTrail(trail)}: ${fault}`);
  }
  expect(faults).toEqual([]);
}, 180_000);

test('so do the question about an ambiguous amount, the warning of a stranger, and the sidebar', async () => {
  const visitor = await openVisitor(scene);
  async function check(text: string) {
    await visitor.sees(text);
    expect(await layoutFaults(visitor)).toEqual([]);
    await visitor.expectAccessibleInBothThemes();
  }
  await visitor.follow(asMember(`/app/pay/${scene.admirer.id}`));
  await visitor.reviewPayment('1,200', 'Lunch');
  await check('Which do you mean?');
  await visitor.press(`${SIGN} 1.20`);
  await visitor.press('Review');
  await check('first payment');

  await visitor.page.setViewportSize({ width: 1280, height: 800 });
  await visitor.follow(asMember('/'));
  await visitor.sees('My code');
  await visitor.expectAccessibleInBothThemes();
});
