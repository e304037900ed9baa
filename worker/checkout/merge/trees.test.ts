import { expect, test } from 'vitest';
import { diverged } from '../../../e2e/oracle/combining.ts';
import { repositoryIn, runEngine } from '../../../e2e/oracle/engine.ts';
import { runGit } from '../../../e2e/oracle/native.ts';
import { situation } from '../../../e2e/oracle/oracle.ts';
import { Random } from '../../../e2e/random/random.ts';
import { isWithin } from '../../primitives/path.ts';
import { encodeText, joinLines } from '../../primitives/text.ts';
import { mergeBases } from '../../history/ancestry.ts';
import { writeLeaves } from '../../repository/index/write-tree.ts';
import { writeUnsignedCommit } from '../../repository/commits/new-commit.ts';
import type { Repository } from '../../repository/repository.ts';
import { formatMode, Mode } from '../../repository/objects/tree.ts';
import { Draft } from '../draft.ts';
import { mergeTrees, virtualBase } from './trees.ts';
import { writeObject } from '../../repository/objects/write.ts';

// MERGE_CASES=5000 makes the run larger, and MERGE_FIRST says where to start.
const CASES = Number(process.env.MERGE_CASES ?? 200);
const FIRST = Number(process.env.MERGE_FIRST ?? 0);
const PATHS = [
  'a',
  'b',
  'c',
  'd',
  'd.x',
  'd/a',
  'd/b',
  'd/e',
  'd/e/f',
  'd/e/g',
  'g/h',
  'g/i',
  'g/e/f',
  'k/a',
];
const DIRECTORIES = ['d', 'd/e', 'g', 'k', 'n', 'n/e'];

type Files = Map<string, { mode: Mode; text: string }>;

/** Every new file has a text of its own, so that each rename has one reading. */
function edited(random: Random, before: Files, edits: number): Files {
  const files = new Map(before);
  const put = (path: string, file: { mode: Mode; text: string }) => {
    for (const other of files.keys()) if (isWithin(other, path) || isWithin(path, other)) files.delete(other);
    files.set(path, file);
  };
  const fresh = () => {
    const name = random.between(0, 1e9);
    return joinLines(Array.from({ length: 12 }, (_, line) => `${name} ${line}`));
  };
  const moveDirectory = (from: string, to: string) => {
    const moved = [...files].filter(([path]) => path.startsWith(`${from}/`));
    for (const [path] of moved) files.delete(path);
    for (const [path, file] of moved) put(to + path.slice(from.length), file);
  };
  for (let left = random.between(1, edits); left > 0; left--) {
    const path = random.pick([...files.keys()]);
    const file = files.get(path);
    const line = random.pick([1, 5, 9]);
    const change = (text: string) => text.replace(` ${line}\n`, ` ${line} ${random.pick(['x', 'y'])}\n`);
    random.weighted<unknown>(
      [4, () => put(random.pick(PATHS), { mode: Mode.file, text: fresh() })],
      [0.7, () => put(random.pick(PATHS), { mode: Mode.symlink, text: fresh() })],
      [0.4, () => put(random.pick(PATHS), { mode: Mode.file, text: `\0${fresh()}` })],
      [0.2, () => put(random.pick(PATHS), { mode: Mode.file, text: '' })],
      [5, () => file && put(path, { ...file, text: change(file.text) })],
      [1, () => file?.mode === Mode.file && put(path, { ...file, mode: Mode.executable })],
      [2, () => files.delete(path)],
      [3, () => file && files.delete(path) && put(random.pick(PATHS), file)],
      [1, () => moveDirectory(random.pick(DIRECTORIES), random.pick(DIRECTORIES))],
    );
  }
  return files;
}

/** Two commits with one common ancestor, or for a criss-cross, with two. */
function randomTips(repo: Repository, random: Random): [string, string] {
  const commit = (files: Files, ...parents: string[]) => {
    const leaves = [...files].map(([path, { mode, text }]) => ({
      path,
      mode,
      oid: writeObject(repo.objects, 'blob', encodeText(text)),
    }));
    return writeUnsignedCommit(repo, {
      tree: writeLeaves(repo.objects, leaves),
      parents,
      message: `${random.next()}\n`,
    }).oid;
  };
  const files = edited(random, edited(random, new Map(), 20), 10);
  const root = commit(files);
  const left = edited(random, files, 4);
  const right = edited(random, files, 4);
  const a = commit(left, root);
  const b = commit(right, root);
  if (random.chance(0.8)) return [a, b];
  return [commit(edited(random, left, 2), a, b), commit(edited(random, right, 2), b, a)];
}

async function describeMerge(repo: Repository, ours: string, theirs: string) {
  const draft = new Draft(repo);
  const base = await virtualBase(draft, mergeBases(repo, ours, theirs), {});
  const trees = { base: base.tree, ours: repo.objects.treeOf(ours), theirs: repo.objects.treeOf(theirs) };
  const merged = await mergeTrees(draft, trees, { labels: { base: base.label, ours, theirs } });
  const stages = [...merged.conflicts].flatMap(([path, conflict]) =>
    conflict.flatMap((side, i) => (side ? `${formatMode(side.mode)} ${side.oid} ${i + 1}\t${path}` : [])),
  );
  const stdout = joinLines([merged.tree, ...stages, '', ...merged.messages.map(({ text }) => text)]);
  return { exitCode: merged.clean ? 0 : 1, stdout };
}

/** Git sometimes reports that it moves a file out of a directory's way, although the merge removes that file. */
function withoutFalseAlarms(output: string) {
  const report = /^CONFLICT \(file\/directory\): .* moving it to (.*) instead\.\n/gm;
  return output.replace(report, (line, path) => (output.includes(`\t${path}\n`) ? line : ''));
}

test(`${CASES} random merges give git's tree, stages and messages`, async () => {
  const cwd = situation().fresh();
  let conflicted = 0;
  for (let seed = FIRST; seed < FIRST + CASES; seed++) {
    const random = new Random(seed);
    const style = ['merge.conflictStyle', random.pick(['merge', 'diff3', 'zdiff3'])] as const;
    const directories = [
      'merge.directoryRenames',
      random.pick(['conflict', 'conflict', 'true', 'false']),
    ] as const;
    const repo = repositoryIn(cwd, { overrides: [style, directories] });
    const tips = randomTips(repo, random);
    const settings = ['-c', style.join('='), '-c', directories.join('=')];
    const { exitCode, stdout: said } = runGit(cwd, [
      ...settings,
      'merge-tree',
      '--write-tree',
      '--messages',
      ...tips,
    ]);
    const stdout = withoutFalseAlarms(said);
    const mine = await describeMerge(repo, ...tips);
    expect(mine, `case ${seed}`).toEqual({ exitCode, stdout });
    conflicted += exitCode;
  }
  expect(conflicted).toBeGreaterThan(CASES / 4);
}, 600_000);

test('a merge that is refused leaves no object behind, even on a disk', async () => {
  const directory = diverged.and('put a edited').fresh();
  const stored = () => repositoryIn(directory).objects.withPrefix('');
  const before = stored();
  const { stderr } = await runEngine(directory, ['merge', 'topic']);
  expect(stderr).toContain('would be overwritten by merge');
  expect(stored()).toEqual(before);
});
