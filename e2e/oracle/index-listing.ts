import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { decodeText } from '../../worker/primitives/text.ts';
import { runGit } from './native.ts';

/** An entry's stage, and its assume-unchanged, skip-worktree and intent-to-add bits, as `ls-files --debug` has them. */
const FLAGS = 0x6000b000;

/** What an index holds, stamps aside, with no help from the engine. Nothing for an empty one. */
export function describeIndex(root: string, path: string) {
  const bytes = fs.readFileSync(`${root}/${path}`);
  const gitDir = `${root}/${path.replace(/\/(index|rebase-apply\/patch-merge-index)$/, '')}`;
  const list = (...options: string[]) =>
    runGit(
      root,
      [
        '-c',
        'sparse.expectFilesOutsideOfPatterns',
        `--git-dir=${gitDir}`,
        `--work-tree=${root}`,
        'ls-files',
        '-z',
        ...options,
      ],
      { env: { GIT_INDEX_FILE: `${root}/${path}` } },
    );
  const askGit = () => {
    const { stdout, stderr } = list('--stage', '--debug');
    const tidy = (_: string, flags: string) => `  flags ${(parseInt(flags, 16) & FLAGS).toString(16)}`;
    return stdout.replace(/\0 {2}ctime.*\n.*\n.*\n.*\n.*flags: (\w+)/g, tidy) + stderr;
  };
  const undoable = bytes.includes('REUC') ? list('--resolve-undo').stdout.replaceAll('\0', '\n') : '';
  const resolved = undoable && `resolved:\n${undoable}`;
  const description = (listPlainIndex(bytes) ?? askGit()) + resolved;
  return description === '' ? {} : { [path]: description };
}

/** Reads the usual kind of index here, which is many times quicker than starting git. */
function listPlainIndex(bytes: Buffer) {
  const sum = createHash('sha1').update(bytes.subarray(0, -20)).digest();
  if (!sum.equals(bytes.subarray(-20)) || bytes.readUInt32BE(4) > 3) return undefined;
  let listing = '';
  let at = 12;
  for (let left = bytes.readUInt32BE(8); left > 0; left--) {
    const low = bytes.readUInt16BE(at + 60);
    const [high, name] = low & 0x4000 ? [bytes.readUInt16BE(at + 62), at + 64] : [0, at + 62];
    const end = bytes.indexOf(0, name);
    const version = `${bytes.readUInt32BE(at + 24).toString(8)} ${bytes.toString('hex', at + 40, at + 60)}`;
    const flags = (((high << 16) | low) & FLAGS).toString(16);
    listing += `${version} ${(low >> 12) & 3}\t${decodeText(bytes.subarray(name, end))}  flags ${flags}\n`;
    at += (end - at + 8) & ~7;
  }
  return bytes.includes('link', at) || bytes.includes('sdir', at) ? undefined : listing;
}
