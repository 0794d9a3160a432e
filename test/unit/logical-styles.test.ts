// Arabic runs from right to left, so a style must say start and end, and never left and right.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const SIDE_IN_NAME = /(^|-)(left|right)(-|$)/;
const SIDE_AS_VALUE = /^(text-align|float|clear|justify-\w+)$/;
const ONE_VALUE_FOR_EACH_SIDE = /^((scroll-)?(margin|padding)|inset|border-(width|style|color))$/;

function valuesOf(text: string): string[] {
  // The spaces inside a function, as in `calc(1px + 2px)`, part no values.
  const flatter = text.replace(/\(([^()]*)\)/, (_call, inside) => `[${inside.replace(/\s/g, '')}]`);
  return flatter === text ? text.trim().split(/\s+/) : valuesOf(flatter);
}

function isPhysical(property: string, value: string): boolean {
  if (SIDE_IN_NAME.test(property)) return true;
  if (SIDE_AS_VALUE.test(property)) return /left|right/.test(value);
  const [first, second = first, third = first, fourth = second] = valuesOf(value);
  if (property === 'border-radius') return first !== second || third !== fourth;
  return ONE_VALUE_FOR_EACH_SIDE.test(property) && second !== fourth;
}

function physicalStylesIn(file: string, text: string): string[] {
  const inline = [...text.matchAll(/style=\{\{(.*?)\}(\}| as )/gs)].map(([, style]) =>
    `${style},`
      .replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)
      .replace(/,/g, ';')
      .replace(/['`${}]/g, ''),
  );
  const css = file.endsWith('.css') ? text.replace(/\/\*.*?\*\//gs, '') : inline.join('');
  return [...css.matchAll(/([\w-]+):\s([^;{}]+);/g)]
    .filter(([, property, value]) => isPhysical(property, value))
    .map(([declaration]) => `${file}: ${declaration}`);
}

test('no stylesheet or inline style names a side', () => {
  const files = readdirSync('web/src', { recursive: true, encoding: 'utf8' })
    .filter((path) => /\.(css|tsx)$/.test(path))
    .map((path) => `web/src/${path}`);
  expect(files).toContain('web/src/styles/base.css');
  expect(files.flatMap((file) => physicalStylesIn(file, readFileSync(file, 'utf8')))).toEqual([]);
});

test.each([
  ['a.css', 'a { margin-left: 0; }', 1],
  ['a.css', '@media (width < 1px) { a { right: 0; border-top-left-radius: 1px; } }', 2],
  ['a.css', 'a { text-align: right; }', 1],
  ['a.css', 'a { padding: 0 calc(1px + var(--a)) 0 2px; }', 1],
  ['a.css', 'a { border-radius: 0 3px 3px 0; }', 1],
  ['a.tsx', "<a style={{ top: 0, paddingLeft: '1px' }} />", 1],
  ['a.tsx', `<a style={{ left: \`\${x}%\` }} />`, 1],
  ['a.css', 'a { padding: 0 calc(1px + 2px) 3px; border-radius: 3px 3px 0 0; margin-inline-start: 0; }', 0],
])('%s with %s has %i of them', (file, text, count) => {
  expect(physicalStylesIn(file, text)).toHaveLength(count);
});
