import type { Frontend } from '../../commands/combining/frontend.ts';
import type { RebaseOutcome } from '../../commands/rebase/finish.ts';
import type { RebaseStop } from '../../commands/rebase/session.ts';
import { RebaseStart, type RebaseRequest } from '../../commands/rebase/start.ts';
import { RebaseState, type Backend, type RebaseSettings } from '../../commands/rebase/state.ts';
import { StoppedRebase } from '../../commands/rebase/stopped.ts';
import { compareTrees } from '../../diff/compare.ts';
import { fatal, usageError } from '../../primitives/errors.ts';
import { subjectOf } from '../../repository/objects/commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Cli } from '../cli.ts';
import { keepingProgress, listUnmerged, Narrator, runOther } from '../output/combining.ts';
import { formatDiff } from '../output/diff.ts';
import { defineCommand } from '../table.ts';
import { rebaseOptions, requestOf } from './rebase/options.ts';

const ACTIONS = ['continue', 'skip', 'abort', 'quit', 'editTodo', 'showCurrentPatch'] as const;
const GO_ON = 'run `git rebase --continue`.';
const WAYS_OUT =
  '`git rebase --skip` leaves this commit out, and `git rebase --abort` goes back to the start.';

export const command = defineCommand({
  summary: 'Make the commits of a branch again on a new base.',
  usage: [
    '[-i] [<options>] [--onto <newbase> | --keep-base] [<upstream> [<branch>]]',
    '[-i] [<options>] [--onto <newbase>] --root [<branch>]',
    '(--continue | --skip | --abort | --quit | --edit-todo | --show-current-patch)',
  ],
  modes: { stopped: 'After it has stopped' },
  options: rebaseOptions,
  completes: ['revision'],
  run(line, cli) {
    const action = ACTIONS.find((name) => line.options[name]);
    if (action === undefined) return runRebase(cli, requestOf(cli, line), line.options.stat);
    if (line.words.length > 1)
      throw usageError('invalid-argument', 'this option stands alone', { stderr: '' });
    return keepingProgress(cli, () => actOnStopped(cli, action));
  },
});

/** Starts a rebase as the command line does, and gives the exit code. */
export async function runRebase(
  cli: Cli,
  request: RebaseRequest,
  stat = cli.config.bool('rebase.stat'),
): Promise<number> {
  const narrator = new Narrator(cli, { ...request, stat }, await describerOf(cli));
  return keepingProgress(cli, async () => {
    const start = new RebaseStart(cli.repo, request, narrator);
    if (!(request.autostash ?? cli.config.bool('rebase.autoStash'))) listUnmerged(cli);
    return report(
      cli,
      narrator,
      await start.run(),
      { ...request, headName: start.range.headName },
      request.backend ?? 'merge',
    );
  });
}

/** A rebase that has stopped at no commit, as at a `break`, has no patch. */
async function showCurrentPatch(cli: Cli): Promise<number> {
  if (cli.repo.refs.exists('REBASE_HEAD')) return runOther(cli, 'show', ['REBASE_HEAD', '--']);
  throw fatal('unknown-revision', "bad revision 'REBASE_HEAD'", { exitCode: 1 });
}

async function actOnStopped(cli: Cli, action: (typeof ACTIONS)[number]): Promise<number> {
  const stopped = new StoppedRebase(cli.repo);
  if (action === 'showCurrentPatch') return showCurrentPatch(cli);
  if (action === 'quit') {
    stopped.quit();
    return 0;
  }
  if (action === 'editTodo') {
    await stopped.editTodo();
    return 0;
  }
  const settings = stopped.state.readSettings();
  const narrator = new Narrator(cli, settings);
  if (action === 'abort') {
    await stopped.abort(narrator);
    return 0;
  }
  const unstaged = action === 'continue' ? stopped.unstagedWork() : undefined;
  if (unstaged === undefined) {
    const outcome = action === 'continue' ? await stopped.continue(narrator) : await stopped.skip(narrator);
    return report(cli, narrator, outcome, settings, stopped.state.backend);
  }
  listUnmerged(cli);
  cli.out(unstaged.message);
  return 1;
}

async function describerOf(cli: Cli): Promise<Frontend['describe']> {
  const format = cli.config.text('rebase.instructionFormat');
  if (!format) return undefined;
  const [{ Facts }, { compileTemplate }] = await Promise.all([
    import('../output/log/facts.ts'),
    import('../output/log/template.ts'),
  ]);
  const fill = compileTemplate(new Facts(cli, {}), format);
  return (commit) => fill({ commit }).replaceAll('\n', ' ');
}

async function report(
  cli: Cli,
  narrator: Narrator,
  { status, stopped, refs }: RebaseOutcome,
  { headName, quiet }: Pick<RebaseSettings, 'headName' | 'quiet'>,
  backend: Backend,
): Promise<number> {
  if (stopped !== undefined) return reportStop(cli, narrator, stopped, backend);
  if (status === 'rebased' && backend === 'merge' && !quiet)
    narrator.interrupt(`Successfully rebased and updated ${headName}.`);
  const { moved = [], failed = [] } = refs ?? {};
  const listed = (names: readonly string[]): string => names.map((name) => `\n\t${name}`).join('');
  if (moved.length + failed.length > 0 && !quiet)
    cli.err(`Updated the following refs with --update-refs:${listed(moved)}`);
  if (failed.length > 0) cli.err(`Failed to update the following refs with --update-refs:${listed(failed)}`);
  return failed.length > 0 ? 1 : 0;
}

async function reportStop(cli: Cli, narrator: Narrator, stop: RebaseStop, backend: Backend): Promise<number> {
  const { repo } = cli;
  const { reason, commit, text } = stop;
  if (commit !== undefined) await savePatch(cli, commit);
  if (reason === 'exec') {
    cli.hint(`See to it, and then ${GO_ON}`);
    return stop.exitCode ?? 1;
  }
  if (reason === 'break') {
    const { oid, message } = repo.objects.readCommit(repo.refs.resolve('HEAD') ?? '');
    narrator.interrupt(`Stopped at ${repo.abbreviate(oid)} (${subjectOf(message)})`);
    return 0;
  }
  if (reason === 'edit') {
    narrator.interrupt(`Stopped at ${repo.abbreviate(commit ?? '')}...  ${text}`);
    cli.hint(`Change the commit with \`git commit --amend\`, and then ${GO_ON}`);
    return 0;
  }
  if (backend === 'apply') cli.err('error: Failed to merge in the changes.');
  const remedy =
    reason === 'empty'
      ? 'This commit would change nothing. To keep it, make it with `git commit --allow-empty`.'
      : 'Settle each conflict, and stage the file with `git add` or `git rm`.';
  cli.hint(`${remedy}\nThen ${GO_ON}\n${WAYS_OUT}`, 'resolveConflict');
  if (backend === 'merge')
    cli.err(
      commit === undefined
        ? `Could not merge ${text}`
        : `Could not apply ${repo.abbreviate(commit)}... ${text}`,
    );
  return 1;
}

/** Git leaves the patch of the commit that has stopped beside its state, for people and tools to read. */
async function savePatch(cli: Cli, oid: Oid): Promise<void> {
  const { repo } = cli;
  const { tree, parents } = repo.objects.readCommit(oid);
  const pairs = parents.length === 1 ? compareTrees(repo, repo.objects.treeOf(parents[0]), tree) : [];
  RebaseState.find(repo)?.write('patch', await formatDiff(cli, pairs, { patch: true, plumbing: true }));
}
