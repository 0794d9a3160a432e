/** Runs in the page before the app does. It knows when the page has come to rest, and what it has said. */
export function installProbe() {
  // The tap guard and polling take longer, and nothing that the sweep waits for depends on them.
  const LONGEST_AWAITED_TIMER_MS = 400;
  const pending = new Set();
  const timers = new Map<number, { dueAt: number; fire(): void }>();
  let changeCount = 0;
  let isFrozen = false;
  const never = new Promise(() => {});

  function track(owner, ...names) {
    for (const name of names) {
      const original = owner[name];
      owner[name] = function (...args) {
        // Nobody picks a passkey from the autofill menu.
        if (isFrozen || args[0]?.mediation === 'conditional') return never;
        // The one authenticator stands in for a second device too.
        if (args[0]?.publicKey?.excludeCredentials) args[0].publicKey.excludeCredentials = [];
        const work = original.apply(this, args);
        const end = () => pending.delete(work) && changeCount++;
        pending.add(work);
        work.then(end, end);
        return work;
      };
    }
  }
  track(window, 'fetch');
  track(Response.prototype, 'text', 'json', 'blob');
  track(Blob.prototype, 'text');
  track(navigator.locks, 'request');
  track(navigator.credentials, 'create', 'get');
  track(crypto.subtle, 'digest', 'importKey', 'verify');
  const asksTheBrowser = (name) => /^(is|signal|getClient)/.test(name);
  track(PublicKeyCredential, ...Object.getOwnPropertyNames(PublicKeyCredential).filter(asksTheBrowser));

  const { setTimeout: startTimer, clearTimeout: stopTimer, setInterval: startInterval } = window;
  window.setTimeout = (act, ms = 0, ...args) => {
    function fire() {
      if (timers.delete(timer)) changeCount++;
      act(...args);
    }
    const timer = startTimer(fire, ms);
    if (ms <= LONGEST_AWAITED_TIMER_MS) timers.set(timer, { dueAt: performance.now() + ms, fire });
    return timer;
  };
  window.clearTimeout = (timer) => {
    timers.delete(timer);
    stopTimer(timer);
  };
  /** It runs as a task of its own, so that what it throws is still an error of the page. */
  function hurryNextTimer() {
    const [[timer, { fire }]] = [...timers].sort(([, a], [, b]) => a.dueAt - b.dueAt);
    stopTimer(timer);
    startTimer(() => timers.has(timer) && fire());
  }
  // The regular poll would add calls at random moments.
  window.setInterval = (act, ms, ...args) => (ms < 10_000 ? startInterval(act, ms, ...args) : 0);
  addEventListener('beforeunload', () => pending.add('the next document'));

  // Kept in the tab's storage, so that a message counts even if the page reloads after it.
  const said = new Set(JSON.parse(sessionStorage.getItem('said') ?? '[]'));
  new MutationObserver(() => {
    changeCount++;
    if (isFrozen) return;
    for (const { dataset, textContent } of document.querySelectorAll('.message'))
      said.add(`${dataset.tone}: ${textContent}`);
    sessionStorage.setItem('said', JSON.stringify([...said]));
  }).observe(document, { childList: true, characterData: true, subtree: true });

  /** Asking for frames meanwhile would keep three processes busy. It gives up soon, as some work never ends. */
  function untilAnswered() {
    const pause = new Promise((resolve) => pending.size > 0 && startTimer(resolve, 250));
    return Promise.race([Promise.allSettled(pending), pause]);
  }

  window.probe = {
    said,
    async rest() {
      const deadline = performance.now() + 20_000;
      for (let stillFrames = 0, idleFrames = 0; stillFrames < 2; ) {
        const before = changeCount;
        await untilAnswered();
        await new Promise((resolve) => requestAnimationFrame(() => startTimer(resolve)));
        const isWorking = pending.size > 0 || changeCount !== before;
        const isWaiting =
          timers.size > 0 ||
          !document.querySelector('h1') ||
          document.querySelector('.loading, [data-navigating]');
        stillFrames = isWorking || isWaiting ? 0 : stillFrames + 1;
        // Once the page has drawn everything and waits only for the clock, that wait shows nothing new.
        idleFrames = isWorking ? 0 : idleFrames + 1;
        if (idleFrames >= 2 && timers.size > 0) hurryNextTimer();
        if (performance.now() > deadline) throw new Error(`${location.pathname} never came to rest.`);
      }
    },
    forget() {
      said.clear();
      sessionStorage.clear();
      localStorage.clear();
    },
    /** Stops the page from noticing what the sweep does next, and leaves nothing for the next document to find. */
    freeze() {
      isFrozen = true;
      this.forget();
      History.prototype.replaceState.call(history, null, '', '/app/frozen');
    },
  };
}
