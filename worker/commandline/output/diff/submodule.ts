import { compareTrees } from '../../../diff/compare.ts';
import { compareTreeToWorkTree } from '../../../diff/compare-work-tree.ts';
import type { FilePair } from '../../../diff/pairs.ts';
import { findRenames } from '../../../diff/renames.ts';
import { subjectOf } from '../../../repository/objects/commit.ts';
import { repositoryAt } from '../../../repository/discovery.ts';
import { isAncestor, mergeBases } from '../../../history/ancestry.ts';
import { walkCommits } from '../../../history/plain-walk.ts';
import { ZERO_OID, type Oid } from '../../../repository/objects/oid.ts';
import type { Repository } from '../../../repository/repository.ts';
import { shortOid, type DiffStyle } from './format.ts';

/** A submodule's change under `--submodule=log` or `diff`. `patchOf` writes the changes inside it. */
export function submoduleText(
  style: DiffStyle,
  { path, before, after }: FilePair,
  patchOf: (inner: Repository, pairs: readonly FilePair[]) => string,
): string {
  const { cli } = style;
  const from = before?.oid;
  const to = after?.oid;
  const inner = repositoryAt(cli.invocation, `${cli.repo.workTree}/${path}`);
  const isPresent = [from, to].every((oid) => oid === undefined || inner?.objects.has(oid));
  let out = after?.dirt?.untracked ? `Submodule ${path} contains untracked content\n` : '';
  if (after?.dirt?.modified) out += `Submodule ${path} contains modified content\n`;

  const bases = inner && isPresent && from && to ? mergeBases(inner, from, to) : [];
  if (from !== to) {
    const dots = bases[0] !== undefined && (bases[0] === from || bases[0] === to) ? '..' : '...';
    const [left, right] = [from, to].map((oid) => shortOid(cli, oid ?? ZERO_OID, undefined));
    out += `Submodule ${path} ${left}${dots}${right}${headingEnd(from, to, isPresent, bases[0])}\n`;
  }
  if (inner === undefined || !isPresent) return out;
  if (style.submodule === 'log') return from && to ? out + commitLines(style, inner, from, to, bases) : out;
  const tree = inner.objects.treeOf(from);
  const pairs = after?.dirt?.modified
    ? compareTreeToWorkTree(inner, tree)
    : compareTrees(inner, tree, inner.objects.treeOf(to));
  return out + patchOf(inner, findRenames(inner, pairs));
}

/** What ends the heading of a submodule's change. A colon announces the commits between the two. */
function headingEnd(from: Oid | undefined, to: Oid | undefined, isPresent: boolean, base?: Oid): string {
  if (from === undefined) return ' (new submodule)';
  if (to === undefined) return ' (submodule deleted)';
  if (!isPresent) return ' (commits not present)';
  return base === to ? ' (rewind):' : ':';
}

function commitLines(
  { palette }: DiffStyle,
  inner: Repository,
  from: Oid,
  to: Oid,
  bases: readonly Oid[],
): string {
  const commits = [...walkCommits(inner, { include: [from, to], exclude: bases, firstParent: true })];
  const lines = commits.map(({ oid, message }) => {
    const isLost = isAncestor(inner, oid, from);
    return `${isLost ? palette.old : palette.new}  ${isLost ? '<' : '>'} ${subjectOf(message)}${palette.reset}\n`;
  });
  return lines.join('');
}
