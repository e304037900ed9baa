import * as fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { imported } from '../../e2e/oracle/imported.ts';
import { runGit, sh } from '../../e2e/oracle/native.ts';
import { situation } from '../../e2e/oracle/oracle.ts';
import { Random } from '../../e2e/random/random.ts';
import { Mode } from './index.ts';

const project = situation(`
  put .gitattributes '*.txt text eol=crlf'; put .gitignore '*.log'
  put f 1 2 3 4 5; put dir/g g; printf 'a\\r\\nb\\r\\n' >w.txt; save one
  put f 1 2 3 4 5 6; save two
  put f 0 1 2 3 4 5 6; git add f
`);

async function open(from = project) {
  const dir = from.fresh();
  return { dir, ...(await imported(dir)) };
}

const text = (words: string) => words.replace(/ |(?<=\w)$/g, '\n').replace('!', '');
const codeOf = (call) =>
  call.then(
    () => 'succeeded',
    ({ code }) => code,
  );

/** Hunks as git prints them. */
function printed(hunks) {
  const range = (start, count) => (count === 1 ? start : `${start},${count}`);
  const lineOf = ({ kind, text }) =>
    kind + text + (text.endsWith('\n') ? '' : '\n\\ No newline at end of file\n');
  return hunks
    .map(({ oldStart, oldCount, newStart, newCount, heading, lines }) => {
      const head = `@@ -${range(oldStart, oldCount)} +${range(newStart, newCount)} @@ ${heading}`;
      return `${head.trimEnd()}\n${lines.map(lineOf).join('')}`;
    })
    .join('');
}
const hunksIn = (patch: string) => patch.replace(/^[^]*?(?=^@@)/m, '');

describe('unsaved text', () => {
  test('is compared as git compares it once it is saved, and nothing is written', async () => {
    const { dir, repo, read } = await open();
    for (const [path, content, from] of [
      ['f', text('0 1 x 3 4 5 6 y!')],
      ['f', text('0 1 x 3 4 5 6'), 'HEAD~'],
      ['w.txt', 'a\r\nb\r\nc\r\n'],
    ]) {
      fs.writeFileSync(`${dir}/${path}`, content);
      const file = await repo.file.diff({ path, content, from, context: 1 });
      expect(printed(file.hunks)).toBe(hunksIn(sh(dir, `git diff -U1 ${from ?? ''} -- ${path}`)));
      expect(file.after.oid).toBe(sh(dir, `git hash-object ${path}`).trim());
    }
    expect(await repo.file.diff({ path: 'w.txt', content: 'a\r\nb\r\n' })).toBeUndefined();
    expect(await repo.file.diff({ path: 'w.txt', content: 'a\r\nb\r\n', convert: false })).toBeDefined();
    expect(await repo.file.diff({ path: 'new', content: 'x\n' })).toMatchObject({ status: 'added' });
    expect(await repo.file.diff({ path: 'f', content: new Uint8Array(2) })).toMatchObject({ binary: true });
    expect(await codeOf(repo.file.diff({ path: 'dir', content: '', from: 'HEAD' }))).toBe(
      'wrong-object-type',
    );
    expect(await read('f')).toBe(text('0 1 2 3 4 5 6'));
    expect(await repo.history.list()).toEqual([]);
  });

  test('is staged as git stages it, and the file stays', async () => {
    const { dir, repo, out, read } = await open();
    for (const [path, content, kind = 'file'] of [
      ['f', new Uint8Array([0, 255, 10])],
      ['w.txt', 'x\r\ny\r\n'],
      ['new/deep/run', 'echo', 'executable'],
      ['link.txt', 'a\r\n', 'symlink'],
    ]) {
      const convert = kind === 'symlink' ? '--no-filters' : `--path=${path}`;
      const oid = sh(dir, `git hash-object -w --stdin ${convert}`, { stdin: content }).trim();
      sh(dir, `git update-index --add --cacheinfo ${Mode[kind].toString(8)},${oid},${path}`);
      expect(await repo.file.stage({ path, content, kind })).toEqual({ mode: Mode[kind], oid });
    }
    expect(await out('status --porcelain=v2')).toBe(sh(dir, 'git status --porcelain=v2'));
    expect(await read('f')).toBe(text('0 1 2 3 4 5 6'));
    expect(await repo.file.stage({ path: 'new/deep/run', content: '' })).toMatchObject({
      mode: Mode.executable,
    });

    const refusals = ['dir', 'f/below', '.git/config', '../out', '/app/f', ''].map((path) =>
      codeOf(repo.file.stage({ path, content: '' })),
    );
    expect(await Promise.all(refusals)).toEqual([
      ...Array(2).fill('already-exists'),
      ...Array(4).fill('unsafe-path'),
    ]);
  });

  test('resolves a conflict, whose merge takes a message', async () => {
    const { dir, repo, out } = await open(
      situation(
        'commit one f; git switch -qc side; commit side f; git switch -q main; commit two f; git merge side || :',
      ),
    );
    const file = await repo.file.diff({ path: 'f', content: 'both\n' });
    expect(file).toMatchObject({
      status: 'unmerged',
      hunks: [{ lines: [{ text: 'two\n' }, { text: 'both\n' }] }],
    });
    expect(await codeOf(repo.line.stage({ files: [{ ...file, added: [1] }] }))).toBe('unmerged-paths');
    await repo.file.stage({ path: 'f', content: 'both\n' });
    await repo.merge.continue({ message: 'Join\n\n#12 is fixed' });
    sh(dir, 'put f both; git commit -qa -m Join -m "#12 is fixed"');
    expect(await out('cat-file commit HEAD')).toBe(sh(dir, 'git cat-file commit HEAD'));
  });
});

describe('untracked files', () => {
  const untracked = project.and(
    'put new/n a b c; put empty; put x.log x; git rm -q --cached dir/g; put dir/g h',
  );

  test('are compared as git compares them once they are intended', async () => {
    const { dir, repo } = await open(untracked);
    sh(dir, 'git add -N .');
    for (const from of [undefined, 'HEAD']) {
      const { files } = await repo.diff({ from, untracked: true });
      const letters = files.map(({ status, path }) => `${status[0].toUpperCase()}\t${path}\n`);
      expect(letters.join('')).toBe(sh(dir, `git diff --name-status ${from ?? ''}`));
      const { hunks } = files.find(({ path }) => path === 'dir/g');
      expect(printed(hunks)).toBe(hunksIn(sh(dir, `git diff ${from ?? ''} -- dir/g`)));
    }
    expect(await codeOf(repo.diff({ staged: true, untracked: true }))).toBe('invalid-argument');
  });

  test('have hunks, which stage them as `add` does', async () => {
    const { dir, repo, out } = await open(untracked);
    expect((await repo.hunk.list({ action: 'stage' })).files).toEqual([]);
    const { files } = await repo.hunk.list({ action: 'stage', untracked: true });
    await repo.hunk.apply({ action: 'stage', files });
    expect(await out('status --porcelain=v2')).toBe(sh(dir, 'git add .; git status --porcelain=v2'));
  });
});

describe('chosen lines', () => {
  /** Puts two texts where an action compares them, chooses lines, and gives the text that it changes. */
  async function choose({ repo, write, read, out }, action, old, edited, pick) {
    await repo.file.stage({ path: 'f', content: old });
    if (action === 'unstage') await repo.commit({ message: 'old', allowEmpty: true });
    await write('f', edited);
    if (action === 'unstage') await repo.add({ paths: ['f'] });
    const [file] = (await repo.diff({ paths: ['f'], staged: action === 'unstage', context: 99 })).files;
    await repo.line[action]({ files: [{ ...file, ...pick(file) }] });
    expect(action === 'discard' ? await out('show :f') : await read('f')).toBe(
      action === 'discard' ? old : edited,
    );
    return action === 'discard' ? read('f') : out('show :f');
  }

  test('keep their places, and never run together', async () => {
    const app = await open();
    for (const [old, edited, removed, added, withThem, withoutThem] of [
      ['1 a b c 2', '1 A B C 2', [2], [2], '1 A b c 2', '1 a B C 2'],
      ['1 a b c 2', '1 A B C 2', [3], [3], '1 a B c 2', '1 A b C 2'],
      ['1 a 2', '1 A B 2', [], [3], '1 a B 2', '1 A 2'],
      ['1 a!', '1 a b!', [], [3], '1 a b!', '1 a'],
      ['1 a!', '1 b', [2], [], '1', '1 a b'],
    ]) {
      const run = (action) => choose(app, action, text(old), text(edited), () => ({ removed, added }));
      expect([await run('stage'), await run('unstage'), await run('discard')]).toEqual(
        [withThem, withoutThem, withoutThem].map(text),
      );
    }
  });

  test('give what git gives for a patch with just those lines', async () => {
    const app = await open();
    const random = new Random(14);
    for (let round = 0; round < 30; round++) {
      const action = ['stage', 'unstage', 'discard'][round % 3];
      // Each change only adds or only removes, since git leaves the order within a replacement to the patch.
      const olds = Array.from({ length: 17 }, (_, at) => `${at}\n`);
      const news = olds.flatMap((line, at) => {
        if (at % 4 === 0) return line;
        return (at >> 2) % 2 === round % 2
          ? [line, ...random.times(1, 2, () => `new ${random.next()}\n`)]
          : [];
      });
      const dropped = action === 'stage' ? '+' : '-';
      let patch = '--- a/f\n+++ b/f\n@@ -1 +1 @@\n';
      const result = await choose(app, action, olds.join(''), news.join(''), ({ hunks: [{ lines }] }) => {
        const chosen = { '-': [], '+': [] };
        for (const { kind, text } of lines) {
          const isChosen = kind !== ' ' && random.chance(0.5);
          if (isChosen) chosen[kind].push((kind === '-' ? olds : news).indexOf(text) + 1);
          if (isChosen) patch += kind + text;
          else if (kind !== dropped) patch += ` ${text}`;
        }
        return { removed: chosen['-'], added: chosen['+'] };
      });
      fs.writeFileSync(`${app.dir}/f`, (action === 'stage' ? olds : news).join(''));
      const applied = runGit(app.dir, ['apply', '--recount', ...(action === 'stage' ? [] : ['-R'])], {
        stdin: patch,
      });
      expect(applied.stderr).toBe('');
      expect(result).toBe(fs.readFileSync(`${app.dir}/f`, 'utf8'));
    }
  });

  test('come from unsaved text, and from new, deleted, renamed and converted files', async () => {
    const { git, repo, out, read, write } = await open();
    const listed = async (path, options) => (await repo.diff(options)).files.find((it) => it.path === path);
    const content = text('0 x 1 2 y 3 4 5 6');
    await repo.line.stage({
      files: [{ ...(await repo.file.diff({ path: 'f', content })), content, added: [5] }],
    });
    expect(await out('show :f')).toBe(text('0 1 2 y 3 4 5 6'));

    await repo.file.move({ sources: ['f'], destination: 'moved' });
    await repo.line.unstage({ files: [{ ...(await listed('moved', { staged: true })), added: [1] }] });
    expect(await out('show :moved')).toBe(text('1 2 y 3 4 5 6'));

    await write('new', text('a b c'));
    await repo.line.stage({ files: [{ ...(await listed('new', { untracked: true })), added: [1, 3] }] });
    expect(await out('show :new')).toBe(text('a c'));
    await repo.line.unstage({ files: [{ ...(await listed('new', { staged: true })), added: [1, 2] }] });
    expect(await out('status -s new')).toBe('?? new\n');

    await git.fs.promises.unlink('/app/w.txt');
    await repo.line.discard({ files: [{ ...(await listed('w.txt')), removed: [2] }] });
    expect(await read('w.txt')).toBe('b\r\n');
    await git.fs.promises.unlink('/app/dir/g');
    await repo.line.stage({ files: [{ ...(await listed('dir/g')), removed: [1] }] });
    expect(await out('status -s dir')).toBe('D  dir/g\n');
  });

  test('are refused, with nothing changed, if they are stale or not changed lines', async () => {
    const { repo, read, write } = await open();
    await write('f', text('0 1 2 3 4 5 6 7'));
    await write('dir/g', text('g h'));
    const [g, f] = (await repo.diff()).files;
    const discard = (...files) => repo.line.discard({ files: [{ ...g, added: [2] }, ...files] });
    await expect(discard({ ...f, added: [7] })).rejects.toThrow(
      "line 7 of 'f' is not among those that were added",
    );
    await expect(discard({ ...g, added: [2] })).rejects.toThrow("'dir/g' is given twice");
    expect(await codeOf(discard({ path: 'f', added: [8] }))).toBe('changed-meanwhile');
    await write('f', text('0 1 2 3 4 5 6 precious'));
    await expect(discard({ ...f, added: [8] })).rejects.toMatchObject({
      code: 'changed-meanwhile',
      paths: ['f'],
    });
    expect(await read('dir/g')).toBe(text('g h'));

    await discard();
    await repo.undo();
    expect(await read('dir/g')).toBe(text('g h'));
  });
});
