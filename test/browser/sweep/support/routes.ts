import { build } from 'esbuild';
import { sharedBrowser } from '../../../support/browser.ts';

export interface Route {
  path: string;
  isSignedIn: boolean;
  /** Who may open it, if it is a page of the console. */
  access?: 'organiser' | 'staff' | 'anyone';
}

/** The app's own route tables. They import the pages, which need a browser, so they are read in one. */
export async function readRoutes(url: string): Promise<Route[]> {
  const { outputFiles } = await build({
    stdin: {
      contents: "export * from './app/routes.tsx'; export * from './features/admin/routes.tsx';",
      resolveDir: 'web/src',
    },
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
    Object.entries(routeTables).map(([name, routes]) => ({
      name,
      rows: routes.map(({ path, access }) => ({ path, access })),
    })),
  );
  await page.close();
  return tables.flatMap(({ name, rows }) =>
    rows.map((row) => ({ ...row, isSignedIn: !['TOOL_ROUTES', 'SIGNED_OUT_ROUTES'].includes(name) })),
  );
}

/** What every address that is no route shows. It is also the app's frame, with no page in it. */
export const NOT_FOUND: Route = { path: '/app/nowhere', isSignedIn: true };

export const titleOf = ({ path, isSignedIn }: Route) => `${path}${isSignedIn ? '' : ', signed out'}`;

/** A path with its ids left out, so that a route and its addresses compare equal. */
export const withoutIds = (path: string) =>
  path.replace(/\/(:\w+|(?<=\/app\/study\/)[^/]+|[^/]*\d[^/]*)/g, '/:id');

/** Divides the routes among test files, which take about as long as each other and run side by side. */
export function groupOf({ path, isSignedIn, access }: Route) {
  if (/^\/app\/admin\/(members|invites|roster)/.test(path)) return 'console people';
  if (/^\/app\/admin\/(money|transactions)/.test(path)) return 'console money';
  if (access) return 'console other';
  if (!isSignedIn || path === '/' || /^\/app\/account\/(passkeys|sign-ins|recovery|log|data)/.test(path))
    return 'access';
  if (/^\/app\/(shop|selling|orders|standing-orders|shared)/.test(path)) return 'economy';
  return /^\/app\/(pay|request|split|wallet|code|account\/privacy)/.test(path) ? 'money' : 'other';
}
