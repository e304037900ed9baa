import * as fs from 'node:fs';
import { Linter } from 'eslint';
import typescript from 'typescript-eslint';
import { expect, test } from 'vitest';
import { temporaryDirectory } from '../../e2e/oracle/native.ts';
import { noImportCircle } from './no-import-circle.js';

/** What the rule says of `a.ts`, among some files. */
function complaints(files: Record<string, string>, options = {}) {
  const cwd = temporaryDirectory();
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(`${cwd}/${name}`, text);
  const config = {
    files: ['*.ts'],
    languageOptions: { parser: typescript.parser },
    plugins: { own: { rules: { circle: noImportCircle } } },
    rules: { 'own/circle': ['error', options] },
  };
  return new Linter({ cwd }).verify(files['a.ts'], config, `${cwd}/a.ts`).map(({ message }) => message);
}

const chain = { 'a.ts': "import { b } from './b.ts';", 'b.ts': "export { b } from './c.ts';" };
const circle = [expect.stringContaining('b.ts → c.ts → a.ts')];

test('a chain of imports is no circle', () => {
  expect(complaints({ ...chain, 'c.ts': 'export const b = 1;' })).toEqual([]);
});

test.each(["import { a } from './a.ts';", "import type { A } from './a.ts';", "await import('./a.ts');"])(
  'a circle is closed by %s',
  (line) => expect(complaints({ ...chain, 'c.ts': line })).toEqual(circle),
);

test('allowTypes lets through only imports of types', () => {
  const types = "import type { A } from './a.ts';";
  const both = `${types}\nimport { a } from './a.ts';`;
  expect(complaints({ ...chain, 'c.ts': types }, { allowTypes: true })).toEqual([]);
  expect(complaints({ ...chain, 'c.ts': both }, { allowTypes: true })).toEqual(circle);
});
