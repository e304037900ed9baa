import type { PatchMode } from '../../../checkout/hunks/mode.ts';
import { offerHunks } from '../../../checkout/hunks/offer.ts';
import type { FilePatch, PatchHunk } from '../../../checkout/hunks/patch.ts';
import { PatchTargets, type Choice } from '../../../checkout/hunks/plan.ts';
import { applyChoices } from '../../../commands/hunk.ts';
import { GitError } from '../../../primitives/errors.ts';
import type { Index } from '../../../repository/index/index.ts';
import { parsePathspec } from '../../../repository/pathspec/pathspec.ts';
import type { Cli } from '../../cli.ts';
import { FileDialogue, type Session } from './file-dialogue.ts';
import { PatchScreen } from './screen.ts';

/** Carries out `-p`: asks about each hunk, and applies those that are chosen. */
export async function runPatch(cli: Cli, mode: PatchMode, paths: readonly string[]): Promise<void> {
  await applyChoices(cli.repo, mode, await chooseHunks(cli, cli.repo.readIndex(), mode, paths));
}

/** Asks about each hunk of each file. It gives the hunks that are chosen, and applies none. */
export async function chooseHunks(
  cli: Cli,
  index: Index,
  mode: PatchMode,
  paths: readonly string[],
): Promise<Choice[]> {
  const { repo } = cli;
  repo.checkIndexUnlocked();
  const { files, binary } = await offerHunks(repo, index, mode, parsePathspec(repo, paths));
  const screen = new PatchScreen(cli, mode, files);
  const targets = new PatchTargets(
    repo,
    index,
    mode.places,
    files.map(({ path }) => path),
  );
  const session: Session = { cli, screen, mode, targets };
  if (files.length === 0) screen.error(binary.length > 0 ? 'Only binary files changed.' : 'No changes.');
  const choices: Choice[] = [];
  for (const file of files) {
    const { hunks, quit } = await new FileDialogue(session, file).run();
    const choice = hunks.length > 0 ? await tryOut(session, file, hunks) : undefined;
    if (choice !== undefined) choices.push(choice);
    cli.out('');
    if (quit) break;
  }
  return choices;
}

/** Applies a choice in memory. As in git, one that does not apply is reported and the dialogue goes on. */
async function tryOut(
  { cli, screen, mode, targets }: Session,
  file: FilePatch,
  hunks: readonly PatchHunk[],
): Promise<Choice | undefined> {
  const choice = { ...file, hunks };
  const failing = mode.places.filter((place) => {
    try {
      targets.patched(place, choice, mode);
      return false;
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      cli.report(error);
      return true;
    }
  });
  if (failing.length > 0 && mode.places.length === 1) {
    cli.err("error: 'git apply' failed");
    return undefined;
  }
  if (failing.includes('index')) {
    screen.error('The selected hunks do not apply to the index!');
    if (!(await screen.confirm('Apply them to the worktree anyway? '))) {
      screen.error('Nothing was applied.\n');
      return undefined;
    }
  }
  if (failing.includes('worktree')) {
    if (failing.length === 1) screen.showPatch(file, hunks);
    return undefined;
  }
  const places = mode.places.filter((place) => !failing.includes(place));
  for (const place of places) targets.apply(place, choice, mode);
  return { ...choice, places };
}
