import type { RemoteRef } from '../../remote/transport.ts';
import { isAncestor } from '../../history/ancestry.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { HEADS, TAGS } from '../../repository/refs/names.ts';
import { isExcluded, translate, type Refspec } from '../../repository/refs/refspec.ts';
import type { Ref } from '../../repository/refs/refs.ts';
import type { Repository } from '../../repository/repository.ts';
import { candidateRefs, resolveRevision } from '../../history/revisions/revisions.ts';

/** A change to one of the remote's refs that a refspec asks for. */
export interface Wish {
  /** Undefined, like `after`, for a deletion. */
  readonly source: string | undefined;
  readonly destination: string;
  readonly before: Oid | undefined;
  readonly after: Oid | undefined;
  readonly force: boolean;
}

type Unplaced = Omit<Wish, 'before'>;

/** The refs that a short name may mean in a push, where branches and tags outweigh all others. */
export function refsNamed(names: readonly string[], short: string): string[] {
  const candidates = candidateRefs(short);
  const matches = names.filter((name) => candidates.includes(name));
  const strong = matches.filter(
    (name) => candidates.indexOf(name) < 2 || name.startsWith(HEADS) || name.startsWith(TAGS),
  );
  return strong.length > 0 ? strong : matches;
}

/** Pairs refs here with the remote's, in the remote's order. `problems` are git's lines for what has no pair. */
export function matchRefs(
  repo: Repository,
  remoteRefs: readonly RemoteRef[],
  refspecs: readonly Refspec[],
  { prune, followTags }: { prune: boolean; followTags: boolean | undefined },
): { wishes: Wish[]; problems: string[] } {
  const local = repo.refs.list();
  const remote = new Map(remoteRefs.map(({ name, oid }) => [name, oid]));
  const found = new Map<string, Unplaced>();
  const problems: string[] = [];
  const add = (wishes: readonly Unplaced[]): void => {
    for (const wish of wishes) if (!found.has(wish.destination)) found.set(wish.destination, wish);
  };

  for (const spec of refspecs.filter((it) => !it.pattern && !it.negative && !isMatching(it))) {
    const wish = matchOne(repo, local, [...remote.keys()], spec);
    if (typeof wish === 'string') problems.push(wish);
    else if (found.has(wish.destination))
      problems.push(`dst ref ${wish.destination} receives from more than one src`);
    else add([wish]);
  }
  add(local.flatMap((ref) => matchPatterns(ref, refspecs, remote) ?? []));
  if (followTags) add(tagsBehind(repo, local, remote, [...found.values()]));
  if (prune) add(orphansAmong([...remote.keys()], new Set(local.map(({ name }) => name)), refspecs));

  const inOrder = [...new Set([...remote.keys(), ...found.keys()])].flatMap((name) => found.get(name) ?? []);
  const wishes = inOrder.filter(({ source, destination }) => !isExcluded(refspecs, source ?? destination));
  return { wishes: wishes.map((wish) => ({ ...wish, before: remote.get(wish.destination) })), problems };
}

/** `:` stands for the branches that both sides have. */
function isMatching({ source, destination }: Refspec): boolean {
  return source === '' && destination === '';
}

function matchOne(
  repo: Repository,
  local: readonly Ref[],
  remote: readonly string[],
  spec: Refspec,
): Unplaced | string {
  const [named = spec.source, ...rivals] = refsNamed(
    local.map(({ name }) => name),
    spec.source,
  );
  if (rivals.length > 0) return `src refspec ${spec.source} matches more than one`;
  const source = spec.source === '' ? undefined : named;
  const after = source && (repo.refs.resolve(source) ?? resolveRevision(repo, source));
  if (source !== undefined && !(after && repo.objects.has(after)))
    return `src refspec ${spec.source} does not match any`;

  const followed = source === undefined ? '' : (repo.refs.follow(source)?.name ?? source);
  const short = spec.destination ?? followed;
  const [existing, ...others] = refsNamed(remote, short);
  if (others.length > 0) return `dst refspec ${short} matches more than one`;
  const namespace = short.startsWith('refs/')
    ? ''
    : [HEADS, TAGS].find((prefix) => followed.startsWith(prefix));
  const destination = existing ?? (namespace === undefined ? undefined : namespace + short);
  if (destination !== undefined) return { source, destination, after, force: spec.force };
  if (source === undefined) return `unable to delete '${short}': remote ref does not exist`;
  return `The destination '${short}' is not a full refname, and cannot be guessed. For a branch, write ${spec.source}:${HEADS}<name>`;
}

function matchPatterns(
  { name, oid }: Ref,
  refspecs: readonly Refspec[],
  remote: ReadonlyMap<string, Oid>,
): Unplaced | undefined {
  for (const { source, destination: target = source, force } of refspecs.filter(
    (it) => it.pattern && !it.negative,
  )) {
    const destination = translate(source, target, name);
    if (destination !== undefined) return { source: name, destination, after: oid, force };
  }
  const matching = name.startsWith(HEADS) && remote.has(name) ? refspecs.filter(isMatching) : [];
  if (matching.length === 0) return undefined;
  return { source: name, destination: name, after: oid, force: matching.some(({ force }) => force) };
}

/** The annotated tags that the remote lacks, of commits that it will have. */
function tagsBehind(
  repo: Repository,
  local: readonly Ref[],
  remote: ReadonlyMap<string, Oid>,
  wishes: readonly Unplaced[],
): Unplaced[] {
  const { objects } = repo;
  const tips = new Map<string, Oid | undefined>([
    ...remote,
    ...wishes.map(({ destination, after }) => [destination, after] as const),
  ]);
  const commits = [...new Set(tips.values())].flatMap((oid) => (oid && objects.peel(oid, 'commit')) ?? []);
  return local.flatMap(({ name, oid }) => {
    const isCandidate = name.startsWith(TAGS) && !remote.has(name) && objects.typeOf(oid) === 'tag';
    const commit = isCandidate ? objects.peel(oid, 'commit') : undefined;
    const isBehind = commit !== undefined && commits.some((tip) => isAncestor(repo, commit, tip));
    return isBehind ? { source: name, destination: name, after: oid, force: false } : [];
  });
}

/** Deletions for the remote's refs whose sources under the refspecs do not exist. */
function orphansAmong(
  remote: readonly string[],
  local: ReadonlySet<string>,
  refspecs: readonly Refspec[],
): Unplaced[] {
  return remote.flatMap((name) => {
    const source = refspecs
      .map((spec) => {
        if (isMatching(spec)) return name.startsWith(HEADS) ? name : undefined;
        return spec.pattern && !spec.negative
          ? translate(spec.destination ?? spec.source, spec.source, name)
          : undefined;
      })
      .find(Boolean);
    const isOrphan = source !== undefined && !local.has(source);
    return isOrphan ? { source: undefined, destination: name, after: undefined, force: false } : [];
  });
}
