import type { Handle } from '../../client/index.ts';
import { unlessMissing, WITHOUT_SIZE } from '../files.ts';
import { parentOf } from '../paths.ts';
import { mergeSpans } from './changed-span.ts';
import { contentsOf } from './contents.ts';

/**
 * Writes a text that was edited from `base`, and keeps what else has been written to the file since. The two are merged,
 * or else the other version moves beside the file, and its path is returned. Call it in a group, which makes it one step.
 */
export async function writeEdit(
  git: Handle,
  path: string,
  base: string,
  text: string,
): Promise<string | undefined> {
  const fs = git.fs.promises;
  const stored = await unlessMissing(fs.readFile(path));
  if (stored === undefined) return void (await fs.writeFile(path, text));
  const contents = contentsOf(stored, stored.length);
  const merged = contents.kind === 'editable' ? await merge(git, path, base, text, contents.text) : undefined;
  await fs.writeFile(path, merged ?? text);
  if (merged !== undefined) return undefined;
  let beside = `${path}.other`;
  while (await unlessMissing(fs.lstat(beside, WITHOUT_SIZE))) beside += '~';
  await fs.writeFile(beside, stored);
  return beside;
}

async function merge(
  git: Handle,
  path: string,
  base: string,
  ours: string,
  theirs: string,
): Promise<string | undefined> {
  if (theirs === base || theirs === ours) return ours;
  // Git merges no text with a NUL in it.
  if (!(base + ours).includes('\0')) {
    const { bytes, conflicts } = await git.repo(parentOf(path)).file.merge({ base, ours, theirs });
    if (conflicts === 0) return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
  }
  return mergeSpans(base, theirs, ours);
}
