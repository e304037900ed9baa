import * as fs from 'node:fs';
import ts from 'typescript';
import { ROOT } from '../../scripts/build/package.ts';
import { expect } from '../browser/harness.ts';
import { run, test } from './consumer.ts';

/** What a sample in docs/ may use without making it. */
const GIVEN = `
  declare const git: import('switchyard').Git;
  declare const repo: import('switchyard').Repo;
  declare const url: string;
  declare const token: string;
  declare const signal: AbortSignal;`;

const IMPORT = /^import\s[^;]*;$/gm;

/** A page's `ts` blocks. Each starts with blank lines, so that its line numbers are those of the page. */
function samplesOf(page: string) {
  const text = fs.readFileSync(`${ROOT}/${page}`, 'utf8');
  return [...text.matchAll(/^ *```ts\n(.*?)^ *```$/gms)].map(
    ({ 1: code, index }) => `${text.slice(0, index).replaceAll(/[^\n]/g, '')}\n${code}`,
  );
}

const RELEASED = 'e2e/fixtures/released';
const READMES = { 'the README': 'README.md', "the release's README": `${RELEASED}/readme-samples.md` };

/** A README's samples as one program, in which each can use what those before it made. */
function readmeProgram(page: string) {
  const samples = samplesOf(page).map((sample) => sample.trim());
  const imports = new Set(samples.flatMap((sample) => sample.match(IMPORT) ?? []));
  const body = samples.reduceRight((later, sample) => `${sample.replaceAll(IMPORT, '')}\n{\n${later}\n}`, '');
  return [...imports, body].join('\n');
}

test("every sample in the manual, and in the release's, type-checks against the package", async ({
  project,
}) => {
  const directory = `${project}/samples`;
  const write = (name: string, text: string) => fs.writeFileSync(`${directory}/${name}`, text);
  fs.mkdirSync(directory);
  for (const page of fs.readdirSync(`${ROOT}/docs`).filter((name) => name.endsWith('.md'))) {
    samplesOf(`docs/${page}`).forEach((sample, at) => write(`${page}.${at + 1}.ts`, sample));
  }
  samplesOf(`${RELEASED}/manual-samples.md`).forEach((sample, at) => write(`released.${at + 1}.ts`, sample));
  Object.values(READMES).forEach((page, at) => write(`README.${at + 1}.ts`, readmeProgram(page)));
  write('given.d.ts', GIVEN);
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    moduleDetection: 'force',
    target: 'es2022',
    types: [],
    skipDefaultLibCheck: true,
  };
  write('tsconfig.json', JSON.stringify({ compilerOptions }));
  expect(await run(directory, `${ROOT}/node_modules/.bin/tsc`, '--pretty', 'false')).toBe('');
});

for (const [name, page] of Object.entries(READMES)) {
  test(`the samples of ${name} run, with a repository on loopback for any that they name`, async ({
    project,
    remote,
    site,
    tab,
  }) => {
    const { outputText } = ts.transpileModule(readmeProgram(page), {
      compilerOptions: { target: ts.ScriptTarget.ES2022 },
    });
    expect(outputText).toContain('openGit(');
    site.mount('/dist/', `${project}/node_modules/switchyard/dist`);
    site.routes.set(
      '/readme.js',
      outputText
        .replaceAll(/'https:\/\/[^']+\.git'/g, `'${remote}'`)
        .replaceAll("'switchyard'", "'/dist/index.js'")
        .replaceAll("'switchyard/playground'", "'/dist/playground.js'"),
    );
    await tab.evaluate("import('/readme.js').then(() => undefined)");
  });
}
