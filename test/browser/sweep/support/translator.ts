/** Runs in the page before the app does. Like Chrome's translator, it keeps swapping text for nested `font` elements. */
export function installTranslator() {
  const taken: Text[] = [];

  function swapAll() {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const found = [];
    while (walker.nextNode()) found.push(walker.currentNode);
    for (const node of found) {
      const parent = node.parentElement;
      if (!parent.translate || parent.closest('font, textarea, option, noscript') || node.data.trim() === '')
        continue;
      const outer = document.createElement('font');
      outer.appendChild(document.createElement('font')).textContent = node.data;
      node.replaceWith(outer);
      taken.push(node);
    }
  }
  const changes = { childList: true, characterData: true, subtree: true };
  new MutationObserver(() => document.body && swapAll()).observe(document, changes);

  /** `verbatim` is what must never be translated, beside amounts. */
  window.translationFaults = (verbatim: string[]) => {
    const faults = new Set<string>();
    for (const node of taken.splice(0)) {
      if (Object.keys(node).some((key) => key.startsWith('__reactFiber')))
        faults.add(`React still tracks the swapped text “${node.data}”`);
      if (
        /¤|\b[A-Z\d]{4,}(-[A-Z\d]{4,}){2,}\b/.test(node.data) ||
        verbatim.some((text) => node.data.includes(text))
      )
        faults.add(`“${node.data}” holds an amount, a username or a code, outside translate="no"`);
    }
    if (!document.querySelector('main').translate || !document.querySelector('main font'))
      faults.add('The page itself is not translated');
    return [...faults];
  };
}
