import type { StatusOutcome } from '../../../commands/status.ts';
import { counted, splitLines } from '../../../primitives/text.ts';
import { describeDetachment } from '../../../repository/state/detached.ts';
import { commentCharOf } from '../../../repository/commits/message.ts';
import { isOid } from '../../../repository/objects/oid.ts';
import type { Repository } from '../../../repository/repository.ts';
import { resolveRevision } from '../../../history/revisions/revisions.ts';
import { readText } from '../../../storage/files.ts';
import type { Page } from './page.ts';

// What the long status says of operations that have stopped part of the way.

const COMMANDS_SHOWN = 2;

/** What stands for `On branch` and its name when HEAD is detached. */
export function headline(repo: Repository, { operations }: StatusOutcome): [words: string, name: string] {
  if (operations.includes('rebase')) {
    const kind = isInteractive(repo) ? 'interactive rebase' : 'rebase';
    return [`${kind} in progress; onto `, rebaseName(repo, 'onto') ?? ''];
  }
  const [, words, name] = /^(HEAD detached \w+ )(.*)$/s.exec(describeDetachment(repo) ?? '') ?? [];
  return [words ?? 'Not currently on any branch.', name ?? ''];
}

/** Whether the next commit concludes a merge or a pick, so that unstaging is nothing to suggest. */
export function isConcluding(repo: Repository): boolean {
  return read(repo, 'MERGE_HEAD') !== undefined || read(repo, 'CHERRY_PICK_HEAD') !== undefined;
}

export function describeOperations(repo: Repository, page: Page, status: StatusOutcome): void {
  const { operations, conflicts } = status;
  const unmerged = conflicts.length > 0;
  const [innermost] = operations;
  if (innermost === 'merge') {
    if (operations.includes('rebase') && isInteractive(repo)) {
      describeTodoList(repo, page);
      page.text += '\n';
    }
    describeMerge(page, unmerged);
  } else if (innermost === 'am') describeAm(repo, page);
  else if (innermost === 'rebase') describeRebase(repo, page, status);
  else if (innermost === 'cherry-pick' || innermost === 'revert')
    describePick(repo, page, innermost, unmerged);
  if (operations.includes('bisect')) describeBisect(repo, page);
  describeSparseCheckout(repo, page);
}

function describeMerge(page: Page, unmerged: boolean): void {
  if (unmerged) {
    page.say('You have unmerged paths.');
    page.hint('fix conflicts and run "git commit"');
    page.hint('use "git merge --abort" to abort the merge');
  } else {
    page.say('All conflicts fixed but you are still merging.');
    page.hint('use "git commit" to conclude merge');
  }
  page.say('');
}

function describeAm(repo: Repository, page: Page): void {
  const isEmpty = read(repo, 'rebase-apply/patch') === '';
  page.say('You are in the middle of an am session.');
  if (isEmpty) page.say('The current patch is empty.');
  else page.hint('fix conflicts and then run "git am --continue"');
  page.hint('use "git am --skip" to skip this patch');
  if (isEmpty) page.hint('use "git am --allow-empty" to record this patch as an empty commit');
  page.hint('use "git am --abort" to restore the original branch');
  page.say('');
}

function describeRebase(repo: Repository, page: Page, { conflicts, changes }: StatusOutcome): void {
  const unmerged = conflicts.length > 0;
  const branch = rebaseName(repo, 'head-name');
  const where = `branch '${branch}' on '${rebaseName(repo, 'onto')}'.`;
  const during = branch === undefined ? 'during a rebase.' : `while rebasing ${where}`;
  if (isInteractive(repo)) describeTodoList(repo, page);
  if (unmerged || !isInteractive(repo) || read(repo, 'MERGE_MSG') !== undefined) {
    page.say(`You are currently rebasing${branch === undefined ? '.' : ` ${where}`}`);
    page.hint(`${unmerged ? 'fix conflicts and then' : 'all conflicts fixed:'} run "git rebase --continue"`);
    if (unmerged) page.hint('use "git rebase --skip" to skip this patch');
    if (unmerged) page.hint('use "git rebase --abort" to check out the original branch');
  } else if (
    (page.style.commit?.inEditor || changes.some((change) => change.unstaged)) &&
    isSplitting(repo)
  ) {
    page.say(`You are currently splitting a commit ${during}`);
    page.hint('Once your working directory is clean, run "git rebase --continue"');
  } else {
    page.say(`You are currently editing a commit ${during}`);
    page.hint('use "git commit --amend" to amend the current commit');
    page.hint('use "git rebase --continue" once you are satisfied with your changes');
  }
  page.say('');
}

/** Whether HEAD has been reset from the commit that the rebase stopped to edit. */
function isSplitting(repo: Repository): boolean {
  const { ref, oid: head } = repo.refs.head();
  const stoppedAt = read(repo, 'rebase-merge/amend')?.trim();
  const oldTip = read(repo, 'rebase-merge/orig-head')?.trim();
  const origHead = repo.refs.resolve('ORIG_HEAD');
  if (ref !== undefined || !stoppedAt || !oldTip || origHead === undefined) return false;
  // The rebase left the branch's old tip in ORIG_HEAD, and a reset puts the commit that it leaves there. If those are
  // the same commit, only HEAD can show the reset.
  const isOrigHeadReplaced = origHead !== oldTip;
  return stoppedAt === oldTip ? head !== stoppedAt : isOrigHeadReplaced;
}

function describeTodoList(repo: Repository, page: Page): void {
  const done = readCommands(repo, 'done') ?? [];
  const todo = readCommands(repo, 'git-rebase-todo');
  if (todo === undefined) page.say('git-rebase-todo is missing.');
  if (done.length === 0) page.say('No commands done.');
  else page.say(`Last command${done.length > 1 ? 's' : ''} done (${counted(done.length, 'command')} done):`);
  for (const line of done.slice(-COMMANDS_SHOWN)) page.say(`   ${line}`);
  if (done.length > COMMANDS_SHOWN)
    page.hint(`see more in file ${repo.displayPath(`${repo.gitDir}/rebase-merge/done`)}`);

  if (todo === undefined || todo.length === 0) return page.say('No commands remaining.');
  page.say(`Next command${todo.length > 1 ? 's' : ''} to do (${counted(todo.length, 'remaining command')}):`);
  for (const line of todo.slice(0, COMMANDS_SHOWN)) page.say(`   ${line}`);
  page.hint('use "git rebase --edit-todo" to view and edit');
}

/** The lines of a to-do list, with their ids shortened. */
function readCommands(repo: Repository, name: string): string[] | undefined {
  const text = read(repo, `rebase-merge/${name}`);
  if (text === undefined) return undefined;
  const lines = splitLines(text).filter(
    (line) => line.trim() !== '' && !line.startsWith(commentCharOf(repo.config)),
  );
  return lines.map((line) => {
    const [command = '', operand, ...rest] = line.trim().split(' ');
    const oid = operand && !/^(x|exec|l|label)$/.test(command) ? resolveRevision(repo, operand) : undefined;
    return oid === undefined ? line.trim() : [command, repo.abbreviate(oid), ...rest].join(' ');
  });
}

function describePick(
  repo: Repository,
  page: Page,
  command: 'cherry-pick' | 'revert',
  unmerged: boolean,
): void {
  const isRevert = command === 'revert';
  const inSequence = read(repo, 'sequencer/todo') !== undefined;
  const oid = inSequence ? undefined : repo.refs.resolve(isRevert ? 'REVERT_HEAD' : 'CHERRY_PICK_HEAD');
  if (oid === undefined) page.say(`${isRevert ? 'Revert' : 'Cherry-pick'} currently in progress.`);
  else
    page.say(
      `You are currently ${isRevert ? 'reverting' : 'cherry-picking'} commit ${repo.abbreviate(oid)}.`,
    );
  const resume = `run "git ${command} --continue"`;
  if (unmerged) page.hint(`fix conflicts and ${resume}`);
  else page.hint(oid ? `all conflicts fixed: ${resume}` : `${resume} to continue`);
  page.hint(`use "git ${command} --skip" to skip this patch`);
  page.hint(`use "git ${command} --abort" to cancel the ${command} operation`);
  page.say('');
}

function describeBisect(repo: Repository, page: Page): void {
  const start = nameIn(repo, 'BISECT_START');
  page.say(`You are currently bisecting${start === undefined ? '' : `, started from branch '${start}'`}.`);
  page.hint('use "git bisect reset" to get back to the original branch');
  page.say('');
}

function describeSparseCheckout(repo: Repository, page: Page): void {
  const entries = repo.config.bool('core.sparseCheckout') ? repo.readIndex().entries : [];
  if (entries.length === 0) return;
  const skipped = entries.filter((entry) => entry.skipWorktree).length;
  const share = 100 - Math.floor((100 * skipped) / entries.length);
  const isSparseIndex = repo.config.bool('index.sparse') && repo.config.bool('core.sparseCheckoutCone');
  page.say(`You are in a sparse checkout${isSparseIndex ? '' : ` with ${share}% of tracked files present`}.`);
  page.say('');
}

function isInteractive(repo: Repository): boolean {
  return read(repo, 'rebase-merge/interactive') !== undefined;
}

function rebaseName(repo: Repository, file: string): string | undefined {
  return nameIn(repo, `rebase-apply/${file}`) ?? nameIn(repo, `rebase-merge/${file}`);
}

/** The branch or the commit that a state file names, for people. */
function nameIn(repo: Repository, file: string): string | undefined {
  const text = read(repo, file)?.trimEnd();
  if (!text || text === 'detached HEAD') return undefined;
  return isOid(text) ? repo.abbreviate(text) : text.replace(/^refs\/heads\//, '');
}

function read({ volume, gitDir }: Repository, file: string): string | undefined {
  return readText(volume, `${gitDir}/${file}`);
}
