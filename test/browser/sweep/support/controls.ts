/** Runs in the page before the app does. It finds, fills and presses the page's controls. */
export function installControls() {
  const PRESSABLE =
    'button, summary, [type=checkbox], [type=radio]:not(:checked), .tabs a:not([aria-current], .console-menu a)';
  const CLOSED = '[aria-expanded=false], details:not([open]) > summary';
  // The API reference has a hundred sections, which are all drawn alike.
  const MOST_OPENED = 4;

  const usable = (selector) =>
    [...(document.querySelector('dialog[open]') ?? document).querySelectorAll(selector)].filter(
      (element) => element.checkVisibility() && !element.matches(':disabled, [data-disabled], [readonly]'),
    );

  /** Without names and numbers, so that the same button of two rows has one label. */
  function wordsOf(element) {
    const copy = element.cloneNode(true);
    for (const name of copy.querySelectorAll('[translate=no], bdi')) name.remove();
    return (element.ariaLabel ?? copy.textContent)
      .replace(/@[\w.-]+/g, ' ')
      .replace(/[\d\u2068\u2069]/g, '')
      .replace(/\s+/g, ' ')
      .trim();
  }

  function labelOf(control) {
    if (control.matches(CLOSED)) return 'closed sections';
    if (control.matches('[aria-expanded], summary')) return undefined;
    if (control.type === 'radio') return wordsOf(control.closest('fieldset').querySelector('legend'));
    const label = wordsOf(control.labels?.[0] ?? control);
    const dialog = control.closest('dialog');
    if (dialog) return `${label} in “${wordsOf(dialog.querySelector('h2'))}”`;
    return control.ariaPressed === 'true' || control.checked ? `${label} (on)` : label;
  }

  window.controls = {
    labels: () => [...new Set(usable(PRESSABLE).map(labelOf))].filter(Boolean),

    /** Types in every empty field. It gives whether there was one. */
    fill(answers) {
      const fields = usable('input, textarea').filter(({ value }) => value === '');
      for (const field of fields) {
        const label = field.ariaLabel ?? field.labels[0]?.textContent;
        const description = [location.pathname, field.type, field.inputMode, label].join(' ');
        const answer = answers.find(([pattern]) => pattern.test(description))?.[1];
        if (answer === undefined) continue;
        // React takes no notice of a value that is set through the element's own property.
        Object.getOwnPropertyDescriptor(Object.getPrototypeOf(field), 'value').set.call(field, answer);
        field.dispatchEvent(new InputEvent('input', { bubbles: true }));
      }
      return fields.length > 0;
    },

    /** It gives whether the browser itself refuses the control's form. */
    press(label) {
      const found = usable(PRESSABLE).filter((control) => labelOf(control) === label);
      if (found.length === 0) throw new Error(`${location.pathname} no longer has the control “${label}”.`);
      const pressed = found.slice(0, found[0].matches(CLOSED) ? MOST_OPENED : 1);
      const isInvalid = pressed[0].matches('form [type=submit]') && !pressed[0].form.checkValidity();
      for (const control of pressed) {
        // At the screen's edge, where a message is most easily missed. With the focus, the tap guard lets it through.
        control.scrollIntoView({ block: 'end' });
        control.focus({ preventScroll: true });
        control.click();
      }
      return isInvalid;
    },
  };
}
