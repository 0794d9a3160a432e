import type { Visitor } from './visitor.ts';

export const SMALL_PHONE = { width: 320, height: 560 };
const USUAL_PHONE = { width: 375, height: 740 };
export const SMALL_SCREENS = [
  { name: '320×560 with text at 200%', viewport: SMALL_PHONE, fontSize: 32 },
  { name: '320×560', viewport: SMALL_PHONE, fontSize: 16 },
];
const SCREENS = [
  { name: '375×740 with text at 200%', viewport: USUAL_PHONE, fontSize: 32 },
  { name: '1280×800', viewport: { width: 1280, height: 800 }, fontSize: 16 },
  ...SMALL_SCREENS,
];

/** What is wrong with the page's layout on each screen. It leaves the last screen in use. */
export async function layoutFaults({ page, devtools }: Visitor, screens = SCREENS): Promise<string[]> {
  const faults: string[] = [];
  for (const { name, viewport, fontSize } of screens) {
    await page.setViewportSize(viewport);
    // The browser's own setting, which media queries follow too.
    await devtools.send('Page.setFontSizes', { fontSizes: { standard: fontSize } });
    const found: string[] = await page.evaluate(`layoutFaults(${fontSize})`);
    faults.push(...found.map((fault) => `${fault}, at ${name}`));
  }
  return faults;
}

/** Runs in the page before the app does, so that the checks are sent and compiled once for each document. */
export const LAYOUT_SCRIPT = `window.layoutFaults = async (fontSize) => {
  await (${untilLaidOut})(fontSize);
  return [...(${textFaults})(), ...(${outOfReach})()];
};`;

async function untilLaidOut(fontSize: number) {
  const style = getComputedStyle(document.documentElement);
  const isReady = () =>
    style.fontSize === `${fontSize}px` &&
    style.getPropertyValue('--floating-height') === `${document.querySelector('.floating').offsetHeight}px`;
  while (!isReady()) await new Promise((resolve) => requestAnimationFrame(resolve));
}

/** Runs in the page. */
function textFaults(): string[] {
  // A longer run of characters is a username, a link or a hash, and may break anywhere.
  const LONGEST_WORD = 14;
  const NUMBER = /^\D{0,5}[\d.,]{1,16}$/;
  // Japanese breaks between any two characters.
  const WITHOUT_SPACES = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;
  // German has longer words, which must also fit in a browser that has no dictionary to hyphenate them with.
  const longestWord = document.documentElement.lang === 'de' ? 30 : LONGEST_WORD;
  document.documentElement.style.hyphens = 'manual';
  const faults = new Set<string>();
  const quote = (text) => `“${text.trim().slice(0, 30)}”`;
  const range = document.createRange();
  function boxesOf(node, start = 0, end = node.length) {
    range.setStart(node, start);
    range.setEnd(node, end);
    return [...range.getClientRects()].filter(({ width }) => width > 1);
  }

  function checkWords(node) {
    const isCode = node.parentElement.closest('code, pre');
    for (const { 0: run, index } of node.data.matchAll(/\S+/g)) {
      if (!NUMBER.test(run) && (isCode || (run.length > LONGEST_WORD && /[^\p{L}.,-]/u.test(run)))) continue;
      for (const { 0: word, index: offset } of run.matchAll(/[\p{L}\p{N}]+([._,’'][\p{L}\p{N}]+)*/gu)) {
        if (word.length > longestWord && !NUMBER.test(word)) continue;
        if (WITHOUT_SPACES.test(word)) continue;
        const [first, ...others] = boxesOf(node, index + offset, index + offset + word.length);
        if (others.some(({ top }) => top > first.top + 2))
          faults.add(`${quote(word)} is broken across lines`);
      }
    }
  }

  /** What a scrolling box hides can be scrolled to, so the boxes around that one do not count. */
  function checkBounds(node, boxes) {
    for (let holder = node.parentElement; holder; holder = holder.parentElement) {
      const { display, overflowX, overflowY } = getComputedStyle(holder);
      if (overflowX === 'auto' && !holder.matches('dialog')) return;
      if (display === 'inline' || display === 'contents') continue;
      const { left, right, top, bottom } = holder.getBoundingClientRect();
      const isClipping = ['hidden', 'clip'].includes(overflowY);
      const isOutside = (box) =>
        (isClipping || holder.matches('html, .button, .card, .message, .tabs a, .segments label')) &&
        (box.left < left - 1 ||
          box.right > right + 1 ||
          (isClipping && (box.top < top - 3 || box.bottom > bottom + 3)));
      if (boxes.some(isOutside))
        faults.add(`${quote(node.data)} is ${isClipping ? 'clipped' : 'outside its box'}`);
      if (holder.matches('dialog')) return;
    }
  }

  const lines = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const parent = node.parentElement;
    if (node.data.trim() === '' || parent.closest('.visually-hidden') || !parent.checkVisibility()) continue;
    const boxes = boxesOf(node);
    if (boxes.length > 1) checkWords(node);
    checkBounds(node, boxes);
    // These are meant to lie above the page. `outOfReach` checks what they cover.
    const layer = parent.closest('.navigation, .floating, dialog, pre');
    for (const { left, right, top, bottom, height } of boxes)
      lines.push({ node, layer, left, right, top: top + height / 5, bottom: bottom - height / 5 });
  }

  lines.sort((a, b) => a.top - b.top);
  for (const [index, line] of lines.entries()) {
    for (let next = index + 1; lines[next]?.top < line.bottom; next++) {
      const { node, layer, left, right } = lines[next];
      if (
        node !== line.node &&
        layer === line.layer &&
        Math.min(right, line.right) - Math.max(left, line.left) > 1
      )
        faults.add(`${quote(line.node.data)} overlaps ${quote(node.data)}`);
    }
  }
  if (document.documentElement.scrollWidth > innerWidth) faults.add('The page scrolls sideways');
  return [...faults];
}

/** Runs in the page. A message that is taller than the screen must be readable from its first line to its last. */
function outOfReach(): string[] {
  const dialog = document.querySelector('dialog[open]');
  if (dialog && getComputedStyle(dialog).position !== 'fixed') return ['The dialog scrolls with the page'];
  const bar = document.querySelector('.navigation')?.getBoundingClientRect();
  const top = dialog ? 0 : document.querySelector('.floating').getBoundingClientRect().bottom;
  const bottom = !dialog && bar?.top > 0 ? bar.top : innerHeight;
  function canShow(element) {
    if (element.closest('.floating')) return element.getBoundingClientRect().bottom <= bottom;
    const fitsAfter = (block) => {
      element.scrollIntoView({ block });
      const box = element.getBoundingClientRect();
      return { top: box.top >= top - 1, bottom: box.bottom <= bottom + 1 };
    };
    const atStart = fitsAfter('start');
    return atStart.top && (element.matches('.button') ? atStart.bottom : fitsAfter('end').bottom);
  }
  const wanted = '.message, .caution, .notice, .connection-notice, .button:not(.text)';
  return [...(dialog ?? document).querySelectorAll(wanted)]
    .filter((element) => element.checkVisibility() && !canShow(element))
    .map(({ textContent }) => `“${textContent.slice(0, 30)}” cannot come fully into view`);
}
