import { build } from 'esbuild';
import { sharedBrowser } from '../../../support/browser.ts';

export interface Route {
  path: string;
  isSignedIn: boolean;
}

/** The app's own route tables. They import the pages, which need a browser, so they are read in one. */
export async function readRoutes(url: string): Promise<Route[]> {
  const { outputFiles } = await build({
    entryPoints: ['web/src/app/routes.tsx'],
    bundle: true,
    write: false,
    minify: true,
    globalName: 'tables',
    footer: { js: 'void (window.routeTables = tables);' },
    loader: { '.css': 'empty', '.svg': 'empty' },
    external: ['node:*'],
  });
  const page = await (await sharedBrowser()).newPage();
  await page.goto(`${url}/site`);
  await page.evaluate(outputFiles[0].text);
  const tables = await page.evaluate(() =>
    Object.entries(routeTables).map(([name, routes]) => ({ name, paths: routes.map(({ path }) => path) })),
  );
  await page.close();
  return tables.flatMap(({ name, paths }) =>
    paths.map((path) => ({ path, isSignedIn: !['TOOL_ROUTES', 'SIGNED_OUT_ROUTES'].includes(name) })),
  );
}

/** What every address that is no route shows. It is also the app's frame, with no page in it. */
export const NOT_FOUND: Route = { path: '/app/nowhere', isSignedIn: true };

export const titleOf = ({ path, isSignedIn }: Route) => `${path}${isSignedIn ? '' : ', signed out'}`;

/** A path with its ids left out, so that a route and its addresses compare equal. */
export const withoutIds = (path: string) => path.replace(/\/(:\w+|[^/]*\d[^/]*)/g, '/:id');

/** Divides the routes among three test files, which take about as long as each other and run side by side. */
export function groupOf({ path, isSignedIn }: Route) {
  if (!isSignedIn || path === '/' || /^\/app\/account\/(passkeys|sign-ins|recovery|log|data)/.test(path))
    return 'access';
  return /^\/app\/(pay|request|split|wallet|code|account\/privacy)/.test(path) ? 'money' : 'other';
}
