import * as fs from 'node:fs';
import * as isomorphicGit from 'isomorphic-git';
import { expect, it } from 'vitest';
import { shapes } from '../../worker/engine/option-check/in-worker.ts';
import { fieldsOf, kindsOf } from '../../worker/engine/option-check/shapes.ts';

const read = (path) => fs.readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const quoted = (text) => [...text.matchAll(/`([^`]+)`/g)].map((match) => match[1]);

it('docs/calls.md has every call on a repository, and no other', () => {
  const documented = read('docs/calls.md').match(/(?<=^- `)[\w.]+/gm);
  expect(documented.sort()).toEqual(
    Object.keys(shapes.calls)
      .filter((name) => name.startsWith('repo.'))
      .sort(),
  );
});

it('docs/api.md has every error code, and no other', () => {
  const table = read('docs/api.md').split('## Errors')[1];
  const documented = table.match(/^\| `[^|]*/gm).flatMap(quoted);
  const codes = read('worker/primitives/error-codes.ts').match(/(?<=\| ')[a-z-]+/g);
  expect(documented.sort()).toEqual(codes.sort());
});

it('docs/from-isomorphic-git.md names only calls and options that exist', () => {
  const table = read('docs/from-isomorphic-git.md').split('## Call by call')[1];
  const calls = [...table.matchAll(/`((?:git|repo)\.[\w.]+)\((?:\{ (.*?) \})?\)`/g)];
  expect(calls.length).toBeGreaterThan(40);
  const unknown = calls.filter(([, call, options = '']) => {
    const forms = kindsOf(shapes.calls[call.replace('.preview', '')] ?? []).map((form) =>
      fieldsOf(shapes, form),
    );
    const names = options.split(', ').flatMap((option) => option.split(':')[0] || []);
    return !forms.some((form) => names.every((name) => form.has(name)));
  });
  expect(unknown.map(([text]) => text)).toEqual([]);
});

it('docs/from-isomorphic-git.md has a row for all that it exports', () => {
  const table = read('docs/from-isomorphic-git.md').split('## Call by call')[1];
  const theirs = table
    .match(/^\|[^|]*/gm)
    .flatMap(quoted)
    .map((text) => text.split('(')[0]);
  const exported = Object.keys(isomorphicGit).filter((name) => name !== 'default');
  expect(exported).toContain('writeTag');
  expect(exported.filter((name) => !theirs.includes(name))).toEqual([]);
});
