import { Differ, type TextOptions } from '../../diff/differ.ts';
import { headingRule } from '../../diff/drivers.ts';
import { linesOf } from '../../libgit2/hunks.ts';
import { fatal } from '../../primitives/errors.ts';
import { splitLines } from '../../primitives/text.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { localMoment } from '../../primitives/dates/dates.ts';
import { Walk } from '../../history/walk.ts';
import { nodesOf } from '../../history/indexed-nodes.ts';
import { followed, type Nodes } from '../../history/node.ts';
import { beginLongRead } from '../../repository/long-read.ts';
import { hashObject, isOid, ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import type { RangeEnd } from '../../history/range.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import { WorkTree } from '../../repository/work-tree/work-tree.ts';
import { readText } from '../../storage/files.ts';
import { resolveRanges } from './ranges.ts';
import { Tracer, type Attribution, type TraceOptions } from './trace.ts';
import type { FileVersion, Revision } from './versions.ts';

export interface BlameRequest extends Pick<TraceOptions, 'reverse' | 'moves' | 'copies'> {
  /** From the top of the work tree. */
  readonly path: string;
  /** With none that is included, the file in the work tree is blamed. */
  readonly tips: readonly RangeEnd[];
  /** What stands in for that file, and the name it goes by. */
  readonly contents?: { readonly bytes: Uint8Array; readonly name: string } | undefined;
  /** Values of `-L`. */
  readonly ranges?: readonly string[] | undefined;
  readonly since?: number | undefined;
  readonly firstParent?: boolean | undefined;
  readonly ignored?: readonly Oid[] | undefined;
  /** Whether a first commit is blamed like any other, rather than being a boundary. */
  readonly showRoot?: boolean | undefined;
  readonly text?: TextOptions | undefined;
}

export interface Blamed {
  /** Each with its line ending. */
  readonly lines: readonly string[];
  /** In the order in which they were found. What is not committed is blamed on a commit whose id is all zeros. */
  readonly attributions: readonly Attribution[];
}

export async function traceFile(repo: Repository, request: BlameRequest): Promise<Blamed> {
  const { path, ranges = [], since = -Infinity, reverse, firstParent, showRoot } = request;
  const pacer = await beginLongRead(repo.invocation);
  const nodes = nodesOf(repo);
  const commitsOf = (excluded: boolean): RangeEnd[] =>
    request.tips
      .filter((tip) => tip.excluded === excluded)
      .map((tip) => ({ ...tip, oid: commitOf(repo, tip) }));
  const included = commitsOf(false);
  const excluded = commitsOf(true);
  const [tip, rival] = reverse ? excluded : included;
  if (tip && rival)
    throw fatal(
      'invalid-argument',
      `More than one commit to dig ${reverse ? 'up from,' : 'from'} ${rival.name} and ${tip.name}?`,
    );
  if (tip && request.contents)
    throw fatal('invalid-argument', 'cannot use --contents with final commit object name');
  if (reverse && !tip) throw fatal('invalid-argument', 'No commit to dig up from?');
  const { revision, side } = tip ? committed(nodes, tip, path) : uncommitted(repo, nodes, request);

  const differ = new Differ(repo, { textconv: true, ...request.text, skipsCommonEnd: true });
  await differ.prepare();
  const lines = linesOf(differ.shownTextsOf({ before: undefined, after: side }).after);
  const chosen =
    ranges.length > 0
      ? resolveRanges(ranges, lines, path, headingRule(differ.contents, side))
      : [[0, lines.length]];
  const numbers = chosen.flatMap(([start = 0, end = 0]) =>
    Array.from({ length: end - start }, (_, offset) => start + offset),
  );

  const parents = revision.parents.map(({ oid }) => ({ oid, name: undefined, excluded: false }));
  const tips = [...excluded, ...(included.length > 0 ? included : parents)];
  const range =
    excluded.length > 0 ? await pacer.all(new Walk(repo, { tips, firstParent }).steps()) : undefined;
  const inRange = new Set<Revision>(range?.map(({ node }) => node));
  const children = new Map<Revision, Revision[]>();
  for (const { node } of reverse ? (range ?? []) : []) {
    for (const parent of followed(node.parents, firstParent))
      children.set(parent, [node, ...(children.get(parent) ?? [])]);
  }

  const isOutside = (it: Revision): boolean => range !== undefined && !inRange.has(it) && it.oid !== ZERO_OID;
  const options: TraceOptions = {
    ...request,
    ignored: new Set(request.ignored),
    parentsOf: (it) => (reverse ? (children.get(it) ?? []) : followed(it.parents, firstParent)),
    isBoundary: (it) => !reverse && (isOutside(it) || it.time < since),
  };
  const attributions = await new Tracer(repo, differ, lines, options, pacer).trace(
    { revision, side },
    numbers,
  );
  for (const { stop } of attributions)
    stop.boundary ||= isOutside(stop.revision) || (stop.revision.parents.length === 0 && !showRoot);
  return { lines, attributions };
}

function commitOf(repo: Repository, { oid, name }: RangeEnd): Oid {
  const commit = repo.objects.peel(oid, 'commit');
  if (commit === undefined) throw fatal('wrong-object-type', `Non commit ${name}?`);
  return commit;
}

function committed(nodes: Nodes, { oid, name }: RangeEnd, path: string): FileVersion {
  const revision = nodes.get(oid);
  const found = lookUpPath(nodes.objects, revision.tree, path);
  if (!found || found.mode === Mode.tree || found.mode === Mode.gitlink)
    throw fatal('not-found', `no such path ${path} in ${name}`);
  return { revision, side: { path, mode: found.mode, oid: found.oid } };
}

/** A made-up commit on top of HEAD, and of what is being merged. */
function uncommitted(repo: Repository, nodes: Nodes, { path, contents }: BlameRequest): FileVersion {
  const { objects, volume } = repo;
  const { oid: head } = repo.refs.head();
  if (head === undefined) throw fatal('unborn-branch', 'no such ref: HEAD');
  const parents = [head, ...splitLines(readText(volume, `${repo.gitDir}/MERGE_HEAD`) ?? '').filter(isOid)];
  const index = repo.readIndex();
  const isIn = (parent: Oid): boolean =>
    (lookUpPath(objects, objects.treeOf(parent), path)?.mode ?? Mode.tree) !== Mode.tree;
  if (!index.has(path) && !parents.some(isIn)) throw fatal('not-found', `no such path '${path}' in HEAD`);

  const workTree = new WorkTree(repo, index);
  const stat = workTree.lstat(path);
  const own = stat && stat.type !== 'directory' && !contents ? workTree.readAsBlob(path, stat) : undefined;
  const bytes = contents ? workTree.converter.toRepository(path, contents.bytes) : own;
  if (bytes === undefined) throw fatal('not-found', `Cannot lstat '${path}': No such file or directory`);
  const nobody = { name: 'Not Committed Yet', email: 'not.committed.yet', ...localMoment(repo.invocation) };
  const message = `Version of ${path} from ${contents?.name ?? path}\n`;
  const side = {
    path,
    mode: stat?.type === 'symlink' ? Mode.symlink : Mode.file,
    oid: hashObject('blob', bytes),
    read: () => bytes,
  };
  const ids = { oid: ZERO_OID, tree: ZERO_OID };
  const commit: Commit = { ...ids, parents, author: nobody, committer: nobody, headers: [], message };
  const revision = { ...ids, time: nobody.time, parents: parents.map((oid) => nodes.get(oid)), commit };
  return { revision, side };
}
