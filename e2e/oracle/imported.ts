import * as fs from 'node:fs';
import { onTestFinished } from 'vitest';
import { openGit } from '../../web/client/index.ts';
import { splitWords } from '../../worker/primitives/shell-words.ts';
import { ENV } from './native.ts';

/** A directory's files as a browser hands them over: without modes, and with each symlink followed. */
export function folderOf(top: string) {
  return fs
    .readdirSync(top, { recursive: true, encoding: 'utf8' })
    .filter((path) => fs.statSync(`${top}/${path}`).isFile())
    .map((path) => ({ path, file: new Blob([fs.readFileSync(`${top}/${path}`)]) }));
}

/** Opens the library on an empty store, with the oracle's identity and time, until the test ends. */
export async function openEmpty(options = {}) {
  const env = Object.fromEntries(
    Object.entries(ENV).filter(([name]) => /^GIT_(AUTHOR|COMMITTER)/.test(name)),
  );
  const git = await openGit({ storage: 'memory', env, config: { 'init.defaultBranch': 'main' }, ...options });
  onTestFinished(() => git.close());
  return git;
}

/** Imports a directory of the disk as `/app`, through the public API. */
export async function imported(top: string) {
  const git = await openEmpty();
  const outcome = await git.importFolder({ dir: '/app', folder: folderOf(top) });
  const repo = git.repo('/app');
  await repo.history.clear();
  const run = (line: string) => git.run(splitWords(line) ?? [], { cwd: '/app' });
  return {
    git,
    repo,
    outcome,
    run,
    /** The output of a line that must succeed. */
    async out(line: string) {
      const { exitCode, stdout, stderr } = await run(line);
      if (exitCode !== 0) throw new Error(`git ${line} failed with ${exitCode}: ${stderr}`);
      return stdout;
    },
    read: (path: string) => git.fs.promises.readFile(`/app/${path}`, 'utf8'),
    write: (path: string, content: string | Uint8Array) => git.fs.promises.writeFile(`/app/${path}`, content),
  };
}
