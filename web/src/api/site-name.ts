import { createStore } from '../lib/store.ts';

/** The server writes it into the page's title, so pages that cannot ask for it have it too. */
export const siteName = createStore(document.title);
