import { fatal } from '../../primitives/errors.ts';
import { Nodes } from '../node.ts';
import { walkCommits } from '../plain-walk.ts';
import { bestCommonAncestors } from '../two-sides.ts';
import type { Stage } from '../../repository/index/index.ts';
import { isObjectType, type ObjectType, type Oid } from '../../repository/objects/oid.ts';
import { resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import { posixRegex } from '../../primitives/patterns/posix-regex.ts';
import type { Repository } from '../../repository/repository.ts';
import { resolveName, type Preference } from '../../repository/revisions/names.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import { Mode, type Version } from '../../repository/objects/tree.ts';

export { expandBranchName, expandRef } from '../../repository/revisions/refs.ts';
export { candidateRefs, shortenRef } from '../../repository/refs/short-names.ts';

/**
 * The object that a text names, by gitrevisions(7), or undefined. A full id is taken on trust, so the
 * object may be missing. `prefer` only settles a short id that is ambiguous; it peels nothing.
 */
export function resolveRevision(repo: Repository, text: string, prefer?: Preference): Oid | undefined {
  if (text.startsWith(':/') && text.length > 2) return searchMessages(repo, allTips(repo), text.slice(2));
  const located = splitRevisionPath(text);
  const oid = located ? resolveRevisionPath(repo, located)?.oid : resolveSteps(repo, text, prefer);
  if (oid !== undefined) repo.objects.promised.name(oid);
  return oid;
}

/** The commit that a text names, with tags peeled. */
export function resolveCommit(repo: Repository, text: string): Oid | undefined {
  const oid = resolveRevision(repo, text, 'commit');
  return oid && repo.objects.peel(oid, 'commit');
}

/** Like `resolveRevision`, but `A...B` is their merge base, if they have just one. A missing side is HEAD. */
export function resolveWithMergeBase(repo: Repository, text: string): Oid | undefined {
  const dots = text.indexOf('...');
  if (dots < 0) return resolveRevision(repo, text);
  const left = resolveCommit(repo, text.slice(0, dots) || 'HEAD');
  const right = left && resolveCommit(repo, text.slice(dots + 3) || 'HEAD');
  const nodes = new Nodes(repo.objects);
  const bases = left && right ? bestCommonAncestors(nodes.get(left), [nodes.get(right)]) : [];
  return bases.length === 1 ? bases[0]?.oid : undefined;
}

/** A path in a tree, as `HEAD:README`, or in the index, as `:README` or `:2:README`. */
export type RevisionPath =
  { readonly revision: string; readonly path: string } | { readonly stage: Stage; readonly path: string };

export function splitRevisionPath(text: string): RevisionPath | undefined {
  const [start, stage = '0'] = /^:(?:([0-3]):)?/.exec(text) ?? [];
  if (start !== undefined) return { stage: Number(stage) as Stage, path: text.slice(start.length) };
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}' && depth > 0) depth--;
    else if (text[at] === ':' && depth === 0)
      return { revision: text.slice(0, at), path: text.slice(at + 1) };
  }
  return undefined;
}

export function resolveRevisionPath(repo: Repository, located: RevisionPath): Version | undefined {
  if ('stage' in located) return repo.readIndex().get(pathInRevision(repo, located.path), located.stage);
  const oid = resolveSteps(repo, located.revision, 'tree');
  const tree = oid && repo.objects.peel(oid, 'tree');
  if (tree === undefined) return undefined;
  const path = pathInRevision(repo, located.path);
  if (path === '') return { mode: Mode.tree, oid: tree };
  const found = lookUpPath(repo.objects, tree, path.replace(/(?<=.)\/$/s, ''));
  return path.endsWith('/') && found?.mode !== Mode.tree ? undefined : found;
}

/** A path behind a colon is from the top, unless it starts with `./` or `../`. */
export function pathInRevision(repo: Repository, path: string): string {
  if (!/^\.\.?\//.test(path)) return path;
  if (repo.workTree === undefined)
    throw fatal('no-work-tree', "relative path syntax can't be used outside working tree");
  return resolveUserPath(repo, path);
}

/** `^2`, `~3`, or what is inside `^{...}`. */
type Step =
  | { readonly operator: '^' | '~'; readonly count: number }
  | { readonly operator: '{'; readonly inner: string };

/** Takes the steps off the end of a revision, which leaves its name. */
function splitSteps(text: string): { name: string; steps: Step[] } {
  const steps: Step[] = [];
  for (let end = text.length; ;) {
    let start = end;
    while (/\d/.test(text.charAt(start - 1))) start--;
    const operator = text[start - 1];
    const brace = text[end - 1] === '}' ? text.lastIndexOf('^{', end - 1) : -1;
    if (operator === '^' || operator === '~') {
      steps.push({ operator, count: start === end ? 1 : Number(text.slice(start, end)) });
      end = start - 1;
    } else if (brace > 0) {
      steps.push({ operator: '{', inner: text.slice(brace + 2, end - 1) });
      end = brace;
    } else return { name: text.slice(0, end), steps: steps.reverse() };
  }
}

function resolveSteps(repo: Repository, text: string, prefer: Preference | undefined): Oid | undefined {
  const { name, steps } = splitSteps(text);
  const [first] = steps;
  let oid = resolveName(repo, name, first ? preferenceOf(first) : prefer);
  for (const step of steps) {
    if (oid === undefined) break;
    repo.objects.promised.name(oid);
    oid =
      step.operator === '{'
        ? takeBraces(repo, oid, step.inner, text)
        : takeParents(repo, oid, step.operator, step.count);
  }
  return oid;
}

function preferenceOf(step: Step): Preference | undefined {
  if (step.operator !== '{' || step.inner === 'commit' || step.inner.startsWith('/')) return 'commit';
  return step.inner === 'tree' ? 'tree' : undefined;
}

function takeParents(repo: Repository, start: Oid, operator: '^' | '~', count: number): Oid | undefined {
  let oid = peelToCommit(repo, start);
  if (oid === undefined || count === 0) return oid;
  if (operator === '^') return repo.objects.readCommit(oid).parents[count - 1];
  for (; count > 0 && oid !== undefined; count--) oid = repo.objects.readCommit(oid).parents[0];
  return oid;
}

/** The commit behind an object. If there is another kind of object, git's line about it is reported. */
export function peelToCommit(repo: Repository, oid: Oid): Oid | undefined {
  const peeled = repo.objects.peel(oid);
  const type = peeled && repo.objects.typeOf(peeled);
  if (type === 'commit') return peeled;
  if (type !== undefined) repo.invocation.warn(`object ${oid} is a ${type}, not a commit`, 'error');
  return undefined;
}

function takeBraces(repo: Repository, oid: Oid, inner: string, text: string): Oid | undefined {
  if (inner === '') return repo.objects.peel(oid);
  if (inner === 'object') return repo.objects.has(oid) ? oid : undefined;
  if (isObjectType(inner)) return peelTo(repo, oid, inner, text);
  const commit = inner.startsWith('/') ? peelTo(repo, oid, 'commit', text) : undefined;
  return commit && searchMessages(repo, [commit], inner.slice(1));
}

function peelTo(
  { objects, invocation }: Repository,
  oid: Oid,
  type: ObjectType,
  text: string,
): Oid | undefined {
  const peeled = objects.peel(oid, type);
  const end = peeled ? undefined : (objects.peel(oid, 'tree') ?? objects.peel(oid));
  if (end !== undefined) {
    invocation.warn(
      `${text}: expected ${type} type, but the object dereferences to ${objects.typeOf(end)} type`,
      'error',
    );
  }
  return peeled;
}

/** Among commits of one date, git's search tries HEAD first, and then the refs from last to first. */
function allTips(repo: Repository): Oid[] {
  const tips = [
    repo.refs.resolve('HEAD'),
    ...repo.refs
      .list()
      .map(({ oid }) => oid)
      .reverse(),
  ];
  return tips.flatMap((oid) => (oid && repo.objects.peel(oid, 'commit')) ?? []);
}

/** The newest commit whose message matches. A leading `!-` negates, and `!!` is a plain `!`. */
function searchMessages(repo: Repository, tips: readonly Oid[], search: string): Oid | undefined {
  if (/^!(?![-!])/.test(search)) return undefined;
  const regex = posixRegex(search.replace(/^!-?/, ''));
  if (regex === undefined) return undefined;
  for (const { oid, message } of walkCommits(repo, { include: tips })) {
    if (regex.test(message) !== search.startsWith('!-')) return oid;
  }
  return undefined;
}
