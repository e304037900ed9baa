import { fatal, type GitError } from '../../primitives/errors.ts';
import { branchNameOf, HEADS, isValidRefName } from '../refs/names.ts';
import { destinationOf, fetchRefspecs, parseRefspec, remoteNames } from '../refs/refspec.ts';
import type { Repository } from '../repository.ts';
import { upstreamOf } from '../refs/upstream.ts';
import { existingRefs } from '../refs/short-names.ts';

/** Every existing ref that a text may mean, best first, with symbolic refs followed. */
export function expandRef(repo: Repository, text: string): string[] {
  return existingRefs(repo, expandShorthand(repo, text));
}

/** The name of the branch that a text means, with `@{-1}` and `@{u}` replaced. It need not exist. */
export function expandBranchName(repo: Repository, text: string, namespace = HEADS): string {
  const name = namespace === HEADS ? withPreviousBranch(repo, text) : text;
  const marked = markedRef(repo, withPreviousBranch(repo, text));
  if (marked === undefined) return name;
  return marked.ref.startsWith(namespace) ? marked.ref.slice(namespace.length) + marked.rest : text;
}

/** Replaces `@`, `@{-1}`, `@{upstream}` and `@{push}` with the names they stand for. */
export function expandShorthand(repo: Repository, text: string): string {
  if (text === '@') return 'HEAD';
  const name = withPreviousBranch(repo, text);
  const marked = markedRef(repo, name);
  return marked?.rest === '' ? marked.ref : name;
}

/** Where HEAD was before the `count`-th last switch: a branch's name, or a commit's id. */
function previousCheckout(repo: Repository, count: number): string | undefined {
  const origins = repo.reflogs
    .read('HEAD')
    .flatMap(({ message }) => /^checkout: moving from (.*?) to /.exec(message)?.[1] ?? []);
  return count > 0 ? origins.at(-count) : undefined;
}

function withPreviousBranch(repo: Repository, text: string): string {
  return text.replace(/^@\{-(\d+)\}/, (whole, count) => previousCheckout(repo, Number(count)) ?? whole);
}

/**
 * The ref that `<branch>@{upstream}` or `<branch>@{push}` stands for, and the text after it. Undefined for
 * other text.
 */
function markedRef(repo: Repository, text: string): { ref: string; rest: string } | undefined {
  const [, name, mark, rest = ''] = /^([^:]*?)@\{(u|upstream|push)\}(.*)$/is.exec(text) ?? [];
  if (name === undefined) return undefined;
  const branch = /^(@|HEAD|)$/.test(name) ? branchNameOf(repo.refs.head().ref) : name;
  if (branch === undefined) throw fatal('detached-head', 'HEAD does not point to a branch');
  const ref = mark?.toLowerCase() === 'push' ? pushTrackingRef(repo, branch) : upstreamRef(repo, branch);
  if (typeof ref !== 'string') throw ref;
  return { ref, rest };
}

function upstreamRef(repo: Repository, branch: string): string | GitError {
  const upstream = upstreamOf(repo, branch);
  if (upstream !== undefined) {
    return (
      upstream.ref ??
      fatal('no-upstream', `upstream branch '${upstream.merge}' not stored as a remote-tracking branch`)
    );
  }
  return isValidRefName(HEADS + branch) && repo.refs.exists(HEADS + branch)
    ? fatal('no-upstream', `no upstream configured for branch '${branch}'`)
    : fatal('not-a-branch', `no such branch: '${branch}'`);
}

/** The remote that is configured for a plain `push` from a branch, if one is. */
export function pushRemoteOf({ config }: Repository, branch: string): string | undefined {
  const keys = [`branch.${branch}.pushRemote`, 'remote.pushDefault', `branch.${branch}.remote`];
  return keys.map((key) => config.text(key)).find((name) => name !== undefined);
}

/** The remote-tracking ref for where a branch would be pushed, or the reason why there is none. */
export function pushTrackingRef(repo: Repository, branch: string): string | GitError {
  const { config } = repo;
  const [only, ...more] = remoteNames(config);
  const remote = pushRemoteOf(repo, branch) ?? (only !== undefined && more.length === 0 ? only : 'origin');
  const none = (problem: string): GitError => fatal('no-upstream', problem);
  const tracking = (destination: string): string | GitError =>
    destinationOf(fetchRefspecs(config, remote), destination) ??
    none(`push destination '${destination}' on remote '${remote}' has no local tracking branch`);

  const refspecs = config.getAll(`remote.${remote}.push`).map((text) => parseRefspec(text, 'push'));
  if (refspecs.length > 0) {
    const destination = destinationOf(refspecs, HEADS + branch);
    return destination === undefined
      ? none(`push refspecs for '${remote}' do not include '${branch}'`)
      : tracking(destination);
  }
  const mode = config.bool(`remote.${remote}.mirror`) ? 'current' : config.get('push.default');
  if (mode === 'nothing') return none("push has no destination (push.default is 'nothing')");
  if (mode === 'current' || mode === 'matching') return tracking(HEADS + branch);
  const upstream = upstreamRef(repo, branch);
  if (typeof upstream !== 'string' || mode === 'upstream' || mode === 'tracking') return upstream;
  const sameName = tracking(HEADS + branch);
  return typeof sameName !== 'string' || sameName === upstream
    ? sameName
    : none("cannot resolve 'simple' push to a single destination");
}
