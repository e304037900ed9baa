import * as fs from 'node:fs';
import { DiskVolume } from '../../worker/node/disk-volume.ts';
import { decodeText, encodeText, splitLines } from '../../worker/primitives/text.ts';
import { makeDirectories } from '../../worker/storage/files.ts';
import type { Volume } from '../../worker/storage/volume.ts';
import { describeIndex } from './index-listing.ts';

export const disk = new DiskVolume();

/** Files in a git directory that say nothing of its state, or are compared by other means. */
const INCIDENTAL =
  /^(objects\/(?!info\/alternates)|hooks\/.*\.sample$|description$|info\/exclude$|sharedindex\.)/;

/** The guides in a message that is being edited, as git words them and as we do. Each must stand in both or neither. */
const EDITOR_GUIDES: [meaning: string, gits: RegExp, ours: RegExp][] = [
  [
    'comments go',
    /Please enter the commit.*\n.* ignored.*/,
    /Say above what.*\n.* left out\.(\n. To call.*)?/,
  ],
  [
    'comments stay',
    /Please enter the commit.*\n.* kept.*(\n. An empty.*)?/,
    /Say above what.*\n.* stay .*(\n. To call.*)?/,
  ],
  ['ends a merge', /It looks like.* merge\.(\n.*){3}/, /This commit concludes a merge\..*\n.*/],
  ['ends a pick', /It looks like.* cherry-pick\.(\n.*){3}/, /This commit concludes a cherry-pick\..*\n.*/],
  ['scissors', /Do not modify.*\n.*/, /The message ends at the scissors.*/],
];

/** A file's text, in which a guide for the editor is replaced by what it means. */
function withGuidesNamed(path: string, text: string) {
  if (!/(COMMIT_EDITMSG|MERGE_MSG)$/.test(path)) return text;
  return EDITOR_GUIDES.reduce(
    (left, [meaning, gits, ours]) => left.replace(gits, `(${meaning})`).replace(ours, `(${meaning})`),
    text,
  );
}

/** Copies a tree between volumes. */
export function copyTree(from: Volume, to: Volume, source: string, target = source) {
  makeDirectories(to, target);
  for (const [name, stat] of from.list(source) ?? []) {
    const a = `${source}/${name}`;
    const b = `${target}/${name}`;
    if (stat.type === 'directory') copyTree(from, to, a, b);
    else if (stat.type === 'symlink') to.symlink(from.readlink(a), b);
    else if (stat.type === 'file')
      to.writeFile(b, (from.readFile(a) ?? new Uint8Array()).slice(), { mode: stat.mode });
  }
}

/**
 * Everything that can be told of the repositories and files below `root`, by path. A ref
 * looks the same whether it is loose or packed.
 */
export function snapshot(root: string) {
  const state: Record<string, string> = {};
  const raw = (path: string) => Buffer.from(encodeText(`${root}/${path}`));

  function visit(directory: string, gitDir: string | undefined) {
    const entries = fs.readdirSync(raw(directory), { encoding: 'buffer' }).map(decodeText).sort();
    const isGitDir =
      entries.includes('HEAD') && (entries.includes('objects') || entries.includes('commondir'));
    if (isGitDir) gitDir = directory;
    if (entries.length === 0 && gitDir === undefined) state[directory] = 'an empty directory';
    for (const name of entries) {
      const path = directory + name;
      const stat = fs.lstatSync(raw(path));
      if (
        gitDir !== undefined &&
        INCIDENTAL.test(path.slice(gitDir.length)) &&
        path !== `${gitDir}objects/info`
      )
        continue;
      if (stat.isDirectory()) visit(`${path}/`, gitDir);
      else if (stat.isSymbolicLink())
        state[path] = `a symlink to ${decodeText(fs.readlinkSync(raw(path), 'buffer'))}`;
      else if (isGitDir && name === 'index') Object.assign(state, describeIndex(root, path));
      else if (path === `${gitDir}rebase-apply/patch-merge-index`)
        Object.assign(state, describeIndex(root, path));
      else if (isGitDir && name === 'packed-refs')
        addPackedRefs(directory, decodeText(fs.readFileSync(raw(path))));
      else
        state[path] =
          (stat.mode & 0o100 ? '(executable)\n' : '') +
          withGuidesNamed(path, decodeText(fs.readFileSync(raw(path))));
    }
  }

  function addPackedRefs(gitDir: string, text: string) {
    for (const line of splitLines(text).filter((it) => /^[0-9a-f]/.test(it))) {
      state[gitDir + line.slice(41)] ??= `${line.slice(0, 40)}\n`;
    }
  }

  visit('', undefined);
  return state;
}
