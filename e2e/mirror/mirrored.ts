import * as fs from 'node:fs';
import { splitWords } from '../../worker/primitives/shell-words.ts';
import { openEmpty } from '../oracle/imported.ts';
import { sh, temporaryDirectory } from '../oracle/native.ts';

/** Node's own calls, with some replaced. One that is undefined is taken away. */
export const diskWith = (changes = {}) => ({ ...fs.promises, ...changes });

/** As little as a directory handle shows: no modes, and each symlink as what it leads to. */
export const PLAIN = { lstat: undefined, chmod: undefined, symlink: undefined, readlink: undefined };

export const failure = (code: string) => Object.assign(new Error(`${code}: on purpose`), { code });

/** A real directory that a script has filled, mirrored to `/app`. It syncs only on request, unless told otherwise. */
export async function mirrored(script: string, options = {}) {
  const top = temporaryDirectory();
  sh(top, script);
  const git = await openEmpty();
  const start = (more = {}) =>
    git.mirror.start({ dir: '/app', fs: fs.promises, path: top, syncOn: [], ...options, ...more });
  return {
    top,
    git,
    start,
    first: await start(),
    repo: git.repo('/app'),
    files: git.fs.promises,
    sync: () => git.mirror.sync({ dir: '/app' }),
    stop: () => git.mirror.stop({ dir: '/app' }),
    resolve: (keep, ...paths) => git.mirror.resolve({ dir: '/app', paths, keep }),
    /** Runs a script in the folder. */
    native: (text: string) => sh(top, text),
    /** Runs lines in the store, which must succeed, and gives the output of the last. */
    async out(...lines: string[]) {
      let output = '';
      for (const line of lines) {
        const { exitCode, stdout, stderr } = await git.run(splitWords(line) ?? [], { cwd: '/app' });
        if (exitCode !== 0) throw new Error(`git ${line} failed with ${exitCode}: ${stderr}`);
        output = stdout;
      }
      return output;
    },
    read: (path: string) => git.fs.promises.readFile(`/app/${path}`, 'utf8'),
    async write(path: string, text: string) {
      await git.fs.promises.mkdir(`/app/${path}`.replace(/\/[^/]*$/, ''), { recursive: true });
      await git.fs.promises.writeFile(`/app/${path}`, text);
    },
  };
}

/** Each file outside `.git` with its text, through any object with Node's promise calls. */
export async function filesIn(calls, top: string, prefix = '', found: Record<string, string> = {}) {
  for (const name of await calls.readdir(`${top}/${prefix}`)) {
    if (name === '.git') continue;
    const path = `${prefix}${name}`;
    if ((await calls.lstat(`${top}/${path}`)).isDirectory()) await filesIn(calls, top, `${path}/`, found);
    else found[path] = String(await calls.readFile(`${top}/${path}`, 'utf8'));
  }
  return found;
}
