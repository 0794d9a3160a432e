// A live update or a finished action can shift the page while a finger is on its way. An element with `data-guard`
// therefore ignores the pointer for half a second after it appears or moves on the screen, so that it takes no tap that
// was meant for something else. So does any button that comes to lie where the person has just tapped, as when a double
// tap closes a dialog or opens a page. The keyboard needs no guard, because the focus moves with its element.

const GUARD_MS = 500;
// A smaller shift leaves the same thing under the finger.
const TOLERANCE_PX = 8;

/** An element's centre, measured from the top of the document. A pressed button shrinks, but its centre stays. */
interface Place {
  x: number;
  y: number;
  isOnScreen: boolean;
}

let places = new Map<Element, Place>();
/** The scroll position that the person last saw. A change of layout can alter it before any scroll event says so. */
let seenScrollY = 0;
let lastTap: { x: number; y: number; time: number; button: Element | null } | undefined;
const timers = new WeakMap<Element, number>();

function setGuarding(element: Element, isOn: boolean): void {
  element.toggleAttribute('data-guarding', isOn);
  if (element.matches('button:not([data-disabled])')) element.ariaDisabled = isOn ? 'true' : null;
}

function guard(element: Element): void {
  setGuarding(element, true);
  clearTimeout(timers.get(element));
  timers.set(element, window.setTimeout(setGuarding, GUARD_MS, element, false));
}

/** The stylesheet already keeps the pointer off. This stops the clicks that assistive tools make. */
function stopStrayClick(event: MouseEvent): void {
  const target = event.target as Element;
  if (
    target === document.activeElement ||
    !target.closest('[data-guarding], dialog')?.matches('[data-guarding]')
  )
    return;
  event.preventDefault();
  event.stopPropagation();
}

function placeOf(element: Element): Place {
  const { left, top, bottom, width, height } = element.getBoundingClientRect();
  return { x: left + width / 2, y: top + height / 2 + scrollY, isOnScreen: bottom > 0 && top < innerHeight };
}

function hasMoved(from: Place, to: Place): boolean {
  return Math.hypot(to.x - from.x, to.y - scrollY - (from.y - seenScrollY)) > TOLERANCE_PX;
}

function noteTap({ detail: tapCount, clientX: x, clientY: y, target }: MouseEvent): void {
  // A click from the keyboard has no place, and its count is 0.
  if (tapCount > 0)
    lastTap = { x, y, time: performance.now(), button: (target as Element).closest('button') };
}

function guardUnderFinger(): void {
  if (!lastTap || performance.now() - lastTap.time > GUARD_MS) return;
  const button = document.elementFromPoint(lastTap.x, lastTap.y)?.closest('button');
  if (button && button !== lastTap.button) guard(button);
}

function guardWhatMoved(): void {
  guardUnderFinger();
  const before = places;
  const knownLists = new Set([...before.keys()].map((element) => element.parentElement));
  places = new Map([...document.querySelectorAll('[data-guard]')].map((each) => [each, placeOf(each)]));
  for (const [element, place] of places) {
    const earlier = before.get(element);
    // A list's first rows, and rows off the screen, take nobody's place. Someone in a hurry taps them at once.
    const isSpared = element.matches('li') && !(place.isOnScreen && knownLists.has(element.parentElement));
    if (!isSpared && (!earlier || hasMoved(earlier, place))) guard(element);
  }
  seenScrollY = scrollY;
}

export function startTapGuard(): void {
  addEventListener('click', stopStrayClick, { capture: true });
  addEventListener('click', noteTap, { capture: true });
  addEventListener('scroll', () => {
    guardUnderFinger();
    seenScrollY = scrollY;
  });
  const changes = {
    childList: true,
    characterData: true,
    subtree: true,
    attributeFilter: ['data-guard', 'open'],
  };
  new MutationObserver(guardWhatMoved).observe(document.body, changes);
  new ResizeObserver(guardWhatMoved).observe(document.body);
}
