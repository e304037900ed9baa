import { NO_LINES, type PatchHunk } from '../../checkout/hunks/patch.ts';
import type { Choice } from '../../checkout/hunks/plan.ts';
import { stageChosenHunks } from '../../commands/add/by-hand.ts';
import { compareIndexToWorkTree } from '../../diff/compare-work-tree.ts';
import type { FilePair } from '../../diff/pairs.ts';
import { fatal, followedBy, GitError, refusal } from '../../primitives/errors.ts';
import { editText } from '../../repository/programs/editor.ts';
import { parsePathspec } from '../../repository/pathspec/pathspec.ts';
import type { Cli } from '../cli.ts';
import { formatDiff } from '../output/diff.ts';
import { parseEditedHunk } from './patch/edited-hunk.ts';

const CONTEXT_LINES = 7;

/** `add --edit`: shows the unstaged changes in the editor as one patch, and stages what is left of it. */
export async function stageEditedPatch(cli: Cli, paths: readonly string[]): Promise<void> {
  const { repo } = cli;
  const index = repo.readIndex();
  const pairs = compareIndexToWorkTree(repo, {
    index,
    paths: parsePathspec(repo, paths),
    ignoreSubmodules: 'dirty',
  });
  const format = { patch: true, plumbing: true, text: { context: CONTEXT_LINES } };
  const byHeader = new Map<string, FilePair>();
  let text = '';
  for (const pair of pairs.filter(({ path }) => index.conflictAt(path) === undefined)) {
    const patch = await formatDiff(cli, [pair], format);
    byHeader.set(firstLine(patch), pair);
    text += patch;
  }

  const path = `${repo.gitDir}/ADD_EDIT.patch`;
  const edited = await editText(repo, { purpose: 'hunk', path, text }).catch((error: unknown) => {
    throw endingWith(error, 'editing patch failed');
  });
  if (edited === '') throw fatal('invalid-argument', 'Empty patch. Aborted.');
  try {
    const sections = edited.split(/^(?=diff --git )/m).filter((section) => section.startsWith('diff --git '));
    if (sections.length === 0)
      throw refusal('patch-does-not-apply', 'No valid patches in input (allow with "--allow-empty")');
    const choices = sections.map((section) => choiceOf(section, byHeader.get(firstLine(section))));
    stageChosenHunks(repo, index, choices);
  } catch (error) {
    throw endingWith(error, `Could not apply '${repo.displayPath(path)}'`);
  }
  repo.writeIndex(index);
  repo.volume.unlink(path);
}

function choiceOf(section: string, pair: FilePair | undefined): Choice {
  if (pair === undefined)
    throw refusal('patch-does-not-apply', `this file was not in the patch: ${firstLine(section)}`);
  const { path, before, after } = pair;
  if (/^Binary files /m.test(section))
    throw refusal('patch-does-not-apply', `${path}: a binary file cannot be staged as a patch`);
  const [header = '', ...texts] = section.split(/^(?=@@ )/m);
  const kind = kindOfChange(pair);
  const hunks: PatchHunk[] = texts.flatMap((text) => parseEditedHunk(text, { ...NO_LINES, kind }, '#') ?? []);
  if (/^new mode /m.test(header)) hunks.unshift({ ...NO_LINES, kind: 'mode' });
  if (kind !== 'text' && hunks.length === 0) hunks.push({ ...NO_LINES, kind });
  return { path, before, after, hunks };
}

function kindOfChange({ before, after }: FilePair): PatchHunk['kind'] {
  if (before === undefined) return 'addition';
  return after === undefined ? 'deletion' : 'text';
}

function firstLine(text: string): string {
  return text.split('\n', 1).join('');
}

function endingWith(error: unknown, conclusion: string): unknown {
  return error instanceof GitError ? followedBy(error, [`fatal: ${conclusion}`], { exitCode: 128 }) : error;
}
