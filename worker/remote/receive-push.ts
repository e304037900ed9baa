import { GitError } from '../primitives/errors.ts';
import { decodeText, encodeText, joinLines, splitLines } from '../primitives/text.ts';
import { parseBool } from '../repository/config/config.ts';
import { isAncestor } from '../history/ancestry.ts';
import { ZERO_OID } from '../repository/objects/oid.ts';
import { runHookIn } from '../repository/programs/programs.ts';
import { HEADS } from '../repository/refs/names.ts';
import { Repository } from '../repository/repository.ts';
import { listWorktrees, type Worktree } from '../repository/worktrees/worktrees.ts';
import { relay } from './side-band.ts';
import { needsSending, type PushUpdate, type SendOptions } from './transport.ts';

/** Does what `git receive-pack` does once the objects are there: applies its rules and hooks, and moves refs. */
export async function receivePush(
  repo: Repository,
  updates: readonly PushUpdate[],
  options: SendOptions,
): Promise<PushUpdate[]> {
  const sent = updates.filter(needsSending);
  const reasons = new Map<PushUpdate, string>();
  const accepted = (): PushUpdate[] => sent.filter((update) => !reasons.has(update));
  const declineAll = (reason: string): void => accepted().forEach((update) => reasons.set(update, reason));
  const hook = (name: string, args: string[], input: readonly PushUpdate[] = []): Promise<boolean> =>
    runReceiveHook(repo, name, args, input, options.pushOptions);

  if (!(await hook('pre-receive', [], sent))) declineAll('pre-receive hook declined');
  for (const update of accepted()) {
    const { destination, before = ZERO_OID, after = ZERO_OID } = update;
    let reason = breachOfRules(repo, update);
    if (reason === undefined && !(await hook('update', [destination, before, after]))) {
      relay(repo.invocation, `error: hook declined to update ${destination}`);
      reason = 'hook declined';
    }
    reason ??= obstacleTo(repo, update);
    if (reason !== undefined) reasons.set(update, reason);
  }
  if (options.atomic && reasons.size > 0) declineAll('atomic push failure');

  for (const update of accepted()) {
    const reason = apply(repo, update, options);
    if (reason !== undefined) reasons.set(update, reason);
  }
  if (accepted().length > 0) {
    await hook('post-receive', [], accepted());
    await hook(
      'post-update',
      accepted().map(({ destination }) => destination),
    );
  }
  return updates.map((update) => {
    const reason = reasons.get(update);
    return reason === undefined ? update : { ...update, status: 'declined', reason };
  });
}

function policy({ config }: Repository, key: string): string {
  const value = config.get(`receive.${key}`)?.toLowerCase() ?? 'refuse';
  const isOn = parseBool(value);
  if (isOn === undefined) return value;
  return isOn ? 'refuse' : 'ignore';
}

function checkoutOf(repo: Repository, ref: string): Worktree | undefined {
  return listWorktrees(repo).find((worktree) => !worktree.bare && worktree.ref === ref);
}

function breachOfRules(repo: Repository, { destination, before, after }: PushUpdate): string | undefined {
  const breach = (message: string, reason: string): string => (
    relay(repo.invocation, `error: ${message}`),
    reason
  );
  if (!/^refs\/[^/]+\/./.test(destination)) {
    return breach(`refusing to create funny ref '${destination}' remotely`, 'funny refname');
  }
  const isBranch = destination.startsWith(HEADS);
  const isCheckedOut = checkoutOf(repo, destination) !== undefined;
  if (isCheckedOut && policy(repo, 'denyCurrentBranch') === 'refuse') {
    return breach(`refusing to update checked out branch: ${destination}`, 'branch is currently checked out');
  }
  if (isCheckedOut && policy(repo, 'denyCurrentBranch') === 'warn') {
    relay(repo.invocation, 'warning: updating the current branch');
  }
  if (after === undefined) {
    if (before !== undefined && isBranch && repo.config.bool('receive.denyDeletes')) {
      return breach(`denying ref deletion for ${destination}`, 'deletion prohibited');
    }
    const deleting =
      isCheckedOut || repo.refs.head().ref === destination ? policy(repo, 'denyDeleteCurrent') : 'ignore';
    if (deleting === 'warn') relay(repo.invocation, 'warning: deleting the current branch');
    if (before === undefined) relay(repo.invocation, 'warning: deleting a non-existent ref');
    if (deleting === 'warn' || deleting === 'ignore') return undefined;
    return breach(
      `refusing to delete the current branch: ${destination}`,
      'deletion of the current branch prohibited',
    );
  }
  if (isBranch && repo.objects.typeOf(after) !== 'commit') {
    const problem = `trying to write non-commit object ${after} to branch '${destination}'`;
    return breach(`cannot update ref '${destination}': ${problem}`, 'failed to update ref');
  }
  if (
    isBranch &&
    before &&
    repo.config.bool('receive.denyNonFastForwards') &&
    !isAncestor(repo, before, after)
  ) {
    return breach(`denying non-fast-forward ${destination} (you should pull first)`, 'non-fast-forward');
  }
  return undefined;
}

function obstacleTo(repo: Repository, { destination, after }: PushUpdate): string | undefined {
  try {
    if (after !== undefined) repo.refs.checkWritable(destination);
    return undefined;
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    relay(repo.invocation, `error: ${error.message}`);
    return 'failed to update ref';
  }
}

function apply(repo: Repository, update: PushUpdate, { updateWorkTree }: SendOptions): string | undefined {
  const { destination, after } = update;
  if (after === undefined) return void repo.refs.delete(destination);
  const worktree = policy(repo, 'denyCurrentBranch') === 'updateinstead' && checkoutOf(repo, destination);
  const location = worktree && {
    gitDir: worktree.gitDir,
    commonDir: repo.commonDir,
    workTree: worktree.path,
  };
  const reason =
    obstacleTo(repo, update) ??
    (location ? updateWorkTree(new Repository(repo.invocation, location), after) : undefined);
  if (reason === undefined) repo.refs.update(destination, after, 'push');
  return reason;
}

/** The hooks of a push run in the git directory, and all that they print is the remote's word. */
async function runReceiveHook(
  repo: Repository,
  name: string,
  args: readonly string[],
  updates: readonly PushUpdate[],
  pushOptions: readonly string[] = [],
): Promise<boolean> {
  const lines = updates.map(
    ({ before = ZERO_OID, after = ZERO_OID, destination }) => `${before} ${after} ${destination}`,
  );
  const result = await runHookIn({ invocation: repo.invocation, gitDir: repo.gitDir }, repo, name, args, {
    output: 'capture',
    errors: 'with-output',
    stdin: encodeText(joinLines(lines)),
    env: {
      GIT_DIR: '.',
      GIT_PUSH_OPTION_COUNT: String(pushOptions.length),
      ...Object.fromEntries(pushOptions.map((option, position) => [`GIT_PUSH_OPTION_${position}`, option])),
    },
  });
  if (result === undefined) return true;
  for (const line of splitLines(decodeText(result.stdout))) relay(repo.invocation, line);
  return result.exitCode === 0;
}
