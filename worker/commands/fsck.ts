import { GitError } from '../primitives/errors.ts';
import { joinPath } from '../primitives/path.ts';
import { encodeText } from '../primitives/text.ts';
import { EMPTY_TREE, ZERO_OID, type ObjectType, type Oid } from '../repository/objects/oid.ts';
import { promisorPacks } from '../repository/objects/promisor-packs.ts';
import type { Repository } from '../repository/repository.ts';
import { indexRoots, reflogRoots, refRoots, worktreeViews } from '../repository/refs/roots.ts';
import { HEADS } from '../repository/refs/names.ts';
import { makeDirectories } from '../storage/files.ts';
import { surveyObjects, type Inventory, type Link } from './fsck/inventory.ts';
import type { FsckProblem } from './fsck/problem.ts';

export type { FsckProblem };

export interface FsckOptions {
  /** Whether reflogs count as leading to objects. They do by default. */
  readonly reflogs?: boolean;
  /** Whether to skip reading blobs and checking packs, which is much quicker. */
  readonly connectivityOnly?: boolean;
}

export interface UnreachableObject {
  readonly oid: Oid;
  readonly type: ObjectType;
  /** Whether no other object leads to it either. */
  readonly dangling: boolean;
}

export interface FsckOutcome {
  /** Empty for a sound repository. */
  readonly problems: readonly FsckProblem[];
  /** The objects that no ref, reflog or index leads to, in order of id. They are no damage. */
  readonly unreachable: readonly UnreachableObject[];
}

/** Reads every object, ref and index, and reports what is damaged or missing. It changes nothing. */
export function fsck(repo: Repository, options: FsckOptions = {}): FsckOutcome {
  const inventory = surveyObjects(repo, !options.connectivityOnly);
  const { found, problems } = inventory;
  const views = worktreeViews(repo);
  const tips = views.flatMap((view) => [
    ...checkRefs(view, inventory),
    ...(options.reflogs === false ? [] : checkReflogs(view, inventory)),
    ...readIndexTips(view, inventory),
  ]);
  const reached = followLinks(tips, inventory, promisedIn(repo, inventory));
  const used = new Set([...found.values()].flatMap(({ links }) => links.map(({ oid }) => oid)));
  return {
    // Worktrees share most refs.
    problems: [...new Map(problems.map((problem) => [problem.message, problem])).values()],
    unreachable: [...found.keys()].sort().flatMap((oid) => {
      const type = reached.has(oid) ? undefined : found.get(oid)?.type;
      return type ? { oid, type, dangling: !used.has(oid) } : [];
    }),
  };
}

/** Gives each dangling object a file in `lost-found`. That of a blob has its content, and any other its id. */
export function writeLostAndFound(repo: Repository, unreachable: readonly UnreachableObject[]): void {
  const { volume, objects, commonDir } = repo;
  for (const { oid, type } of unreachable.filter(({ dangling }) => dangling)) {
    const folder = `${commonDir}/lost-found/${type === 'commit' ? type : 'other'}`;
    makeDirectories(volume, folder);
    volume.writeFile(`${folder}/${oid}`, type === 'blob' ? objects.readBlob(oid) : encodeText(`${oid}\n`));
  }
}

function checkRefs(repo: Repository, { found, problems }: Inventory): Link[] {
  const report = (name: string, text: string): number =>
    problems.push({ kind: 'bad-ref', name, message: `${name}: ${text}` });
  for (const name of ['HEAD', ...repo.refs.names()]) {
    if (repo.refs.follow(name) === undefined) report(name, `invalid sha1 pointer ${ZERO_OID}`);
  }
  return refRoots(repo).flatMap(({ oid, holder }) => {
    const type = found.get(oid)?.type;
    if (type === undefined) report(holder, `invalid sha1 pointer ${oid}`);
    else if (type !== 'commit' && (holder === 'HEAD' || holder.startsWith(HEADS)))
      report(holder, 'not a commit');
    return type ? { oid, type, name: '' } : [];
  });
}

function checkReflogs(repo: Repository, { found, problems }: Inventory): Link[] {
  return reflogRoots(repo).flatMap(({ oid, holder: name }) => {
    const type = found.get(oid)?.type;
    if (type === undefined)
      problems.push({ kind: 'bad-reflog', name, message: `${name}: invalid reflog entry ${oid}` });
    return type ? { oid, type, name: '' } : [];
  });
}

function readIndexTips(repo: Repository, { problems }: Inventory): Link[] {
  try {
    return indexRoots(repo).map(({ oid, type, holder }) => ({ oid, type, name: holder }));
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    problems.push({ kind: 'corrupt-index', name: repo.indexPath, message: error.message, hint: error.hint });
    return [];
  }
}

/** What the objects of a partial clone's promisor packs lead to. It is no damage if that is missing. */
function promisedIn(repo: Repository, { found }: Inventory): Set<Oid> {
  const promisors = repo.isPartial
    ? promisorPacks(repo.objects).flatMap(({ index }) => index.withPrefix(''))
    : [];
  return new Set(promisors.flatMap((oid) => found.get(oid)?.links.map((link) => link.oid) ?? []));
}

/** Gives all that the tips lead to, and reports each link to an object that is missing or of another type. */
function followLinks(
  tips: readonly Link[],
  { found, problems }: Inventory,
  promised: ReadonlySet<Oid>,
): Set<Oid> {
  const reached = new Set<Oid>([EMPTY_TREE]);
  const pending: { link: Link; path: string; from?: Link }[] = tips
    .map((link) => ({ link, path: link.name }))
    .reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { link, path, from } = next;
    const { oid, type } = link;
    const object = found.get(oid);
    if (object && object.type !== type) {
      problems.push({
        kind: 'malformed-object',
        name: from?.oid ?? oid,
        message: `object ${oid} is a ${object.type}, not a ${type}`,
      });
    }
    if (reached.has(oid)) continue;
    reached.add(oid);
    if (object === undefined && !promised.has(oid)) {
      const linkedFrom = from && { oid: from.oid, type: from.type };
      problems.push({
        kind: 'missing-object',
        name: oid,
        message: `missing ${type} ${oid}`,
        path: path || undefined,
        linkedFrom,
      });
    }
    for (const inner of object?.links ?? []) {
      pending.push({ link: inner, path: inner.name && joinPath(path, inner.name), from: link });
    }
  }
  return reached;
}
