import * as fs from 'node:fs';
import { dirname } from 'node:path';
import type { Page } from '@playwright/test';
import { splitWords } from '../../worker/primitives/shell-words.ts';
import { expect, openGitIn, test } from '../browser/harness.ts';
import { ENV, runGit, sh, temporaryDirectory } from '../oracle/native.ts';
import { snapshot } from '../oracle/snapshot.ts';
import { EXAMPLES } from './examples.ts';

/** Each file's path and bytes. A directory has no bytes. */
type Tree = [path: string, bytes?: number[]][];

function readTree(path: string): Tree {
  if (fs.statSync(path).isFile()) return [[path, [...fs.readFileSync(path)]]];
  return [[path], ...fs.readdirSync(path).flatMap((name) => readTree(`${path}/${name}`))];
}

async function copyToStore(tab: Page, root: string) {
  await tab.evaluate(async (tree) => {
    const { mkdir, writeFile } = git.fs.promises;
    await Promise.all(
      tree.map(([path, bytes]) =>
        bytes ? writeFile(path, new Uint8Array(bytes)) : mkdir(path, { recursive: true }),
      ),
    );
  }, readTree(root));
}

async function copyFromStore(tab: Page, root: string) {
  const tree = await tab.evaluate(async function read(path: string): Promise<Tree> {
    const { stat, readFile, readdir } = git.fs.promises;
    if ((await stat(path)).isFile()) return [[path, [...(await readFile(path))]]];
    return [
      [path],
      ...(await Promise.all((await readdir(path)).map((name) => read(`${path}/${name}`)))).flat(),
    ];
  }, root);
  fs.rmSync(root, { recursive: true });
  for (const [path, bytes] of tree) {
    if (bytes) fs.writeFileSync(path, new Uint8Array(bytes));
    else fs.mkdirSync(path, { recursive: true });
  }
}

function takeStep(tab: Page, cwd: string, words: string[]) {
  return tab.evaluate(
    async ([cwd, words]) => {
      const [first, verb, path, line] = words;
      if (first !== '$') return git.run(words, { cwd });
      if (verb === 'rm') await git.fs.promises.unlink(`${cwd}/${path}`);
      else await git.fs.promises.writeFile(`${cwd}/${path}`, `${line}\n`);
      return { exitCode: 0, stdout: '', stderr: '' };
    },
    [cwd, words] as const,
  );
}

test("the manuals' examples print and leave in Chromium what they do with git", async ({ tab }) => {
  await openGitIn(tab, { env: ENV, config: {} });
  await copyToStore(tab, ENV.HOME ?? '');
  for (const { name, setUp, steps } of EXAMPLES) {
    const repo = `${temporaryDirectory()}/repo`;
    fs.mkdirSync(repo);
    sh(repo, `git init -q\n${setUp}`);
    await copyToStore(tab, repo);
    for (const step of steps) {
      const words = splitWords(step) ?? [];
      const expected =
        words[0] === '$' ? { exitCode: 0, stdout: sh(repo, step.slice(2)), stderr: '' } : runGit(repo, words);
      expect(await takeStep(tab, repo, words), `${name}: ${step}`).toEqual(expected);
    }
    const leftByGit = snapshot(dirname(repo));
    await copyFromStore(tab, repo);
    expect(snapshot(dirname(repo)), name).toEqual(leftByGit);
  }
});
