// Checks a message against its values, and a translation against its English.
import { IntlMessageFormat } from 'intl-messageformat';
import type { MessageUse } from './extract.ts';

type Element = ReturnType<IntlMessageFormat['getAst']>[number];

const TAGS_WITHOUT_VALUE = ['<strong>', '<code>'];

function elementsOf(elements: readonly Element[]): Element[] {
  return elements.flatMap((element) => {
    if ('children' in element) return [element, ...elementsOf(element.children)];
    if (!('options' in element)) return element;
    return [element, ...Object.values(element.options).flatMap(({ value }) => elementsOf(value))];
  });
}

function parse(message: string): Element[] {
  // See `no-skeletons.ts`.
  if (/,\s*::/.test(message)) throw new SyntaxError('the app has no parser for skeletons');
  return elementsOf(new IntlMessageFormat(message, 'en').getAst());
}

/** Such as `{name}` and `<link>`. */
function placeholdersOf(message: string): Set<string> {
  const named = parse(message)
    .filter((element) => 'value' in element)
    .filter(({ type }) => type !== 0);
  return new Set(
    named.map((element) => ('children' in element ? `<${element.value}>` : `{${element.value}}`)),
  );
}

function orSyntaxError(check: () => string[]): string[] {
  try {
    return check();
  } catch (error) {
    if (error instanceof SyntaxError) return [`it is not valid ICU MessageFormat (${error.message})`];
    throw error;
  }
}

export function faultsOfUse({ english, isRich, given }: MessageUse): string[] {
  return orSyntaxError(() => {
    const needed = [...placeholdersOf(english)]
      .filter((placeholder) => !TAGS_WITHOUT_VALUE.includes(placeholder))
      .map((placeholder) => placeholder.slice(1, -1));
    const hasTags = [...placeholdersOf(english)].some((placeholder) => placeholder.startsWith('<'));
    return [
      ...(hasTags && !isRich ? ['it has a tag, so it needs rich in place of t'] : []),
      ...needed.filter((name) => !given.includes(name)).map((name) => `it has no value for ${name}`),
      ...given.filter((name) => !needed.includes(name)).map((name) => `it does not use ${name}`),
    ];
  });
}

export function faultsOfTranslation(language: string, english: string, translation: string): string[] {
  return orSyntaxError(() => {
    const [wanted, found] = [placeholdersOf(english), placeholdersOf(translation)];
    return [
      ...[...wanted].filter((name) => !found.has(name)).map((name) => `it lacks ${name}`),
      ...[...found].filter((name) => !wanted.has(name)).map((name) => `the English has no ${name}`),
      ...missingPluralForms(language, translation).map((form) => `it lacks the plural form "${form}"`),
      ...choicesOf(english)
        .filter((choice) => !choicesOf(translation).includes(choice))
        .map((choice) => `it lacks the choice "${choice}"`),
    ];
  });
}

function choicesOf(message: string): string[] {
  return parse(message).flatMap((element) =>
    'options' in element && !('pluralType' in element) ? Object.keys(element.options) : [],
  );
}

/** Zero, and the form that some languages have for exact millions, may be left to `other`. */
function missingPluralForms(language: string, message: string): string[] {
  return parse(message).flatMap((element) => {
    if (!('pluralType' in element)) return [];
    const rules = new Intl.PluralRules(language, { type: element.pluralType });
    const forms = new Set([1, 2, 3, 11].map((count) => rules.select(count)));
    return [...forms].filter((form) => !(form in element.options));
  });
}
