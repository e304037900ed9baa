import { fatal } from '../primitives/errors.ts';
import { isOid, type Oid } from '../repository/objects/oid.ts';
import { HEADS, isValidRefName, TAGS } from '../repository/refs/names.ts';
import { isExcluded, translate, type Refspec } from '../repository/refs/refspec.ts';
import type { Repository } from '../repository/repository.ts';
import { candidateRefs } from '../history/revisions/revisions.ts';
import type { RemoteRef } from './transport.ts';

/** A ref of the remote's, and where a fetch is to put it. */
export interface Mapping {
  readonly remote: RemoteRef;
  /** Undefined for a ref that goes only to FETCH_HEAD. */
  readonly local: string | undefined;
  readonly force: boolean;
}

/** What a remote's refs must start with to be of interest to some refspecs. */
export function prefixesFor(refspecs: readonly Refspec[]): string[] {
  return refspecs.flatMap(({ source, pattern, negative }) => {
    if (negative || isOid(source)) return [];
    return pattern ? source.slice(0, source.indexOf('*')) : candidateRefs(source || 'HEAD');
  });
}

/** The ref that a short name means first. */
export function findRemoteRef(refs: readonly RemoteRef[], name: string): RemoteRef | undefined {
  return candidateRefs(name)
    .map((candidate) => refs.find((ref) => ref.name === candidate))
    .find(Boolean);
}

/** The branches that a remote's HEAD may be on. Without its word for it, any at the same commit. */
export function remoteHeadCandidates(refs: readonly RemoteRef[]): string[] {
  const head = refs.find(({ name }) => name === 'HEAD');
  const isOn = ({ name, oid }: RemoteRef): boolean =>
    head?.target ? name === head.target : oid === head?.oid;
  return refs.filter((ref) => ref.name.startsWith(HEADS) && isOn(ref)).map(({ name }) => name);
}

/** What each refspec matches, in their order. One that names a single ref must find it. */
export function mapRefs(refs: readonly RemoteRef[], refspecs: readonly Refspec[]): Mapping[] {
  return refspecs
    .filter((spec) => !spec.negative)
    .flatMap((spec) => (spec.pattern ? mapPattern(refs, spec) : mapOne(refs, spec)))
    .filter(({ remote }) => !isExcluded(refspecs, remote.name));
}

/** The remote's tags that are not here, and that lead to an object which is here or among `coming`. */
export function tagsToFollow(
  repo: Repository,
  refs: readonly RemoteRef[],
  mapped: readonly Mapping[],
  coming: ReadonlySet<Oid> = new Set(),
): Mapping[] {
  const taken = new Set([...repo.refs.names(TAGS), ...mapped.map(({ local }) => local)]);
  return refs
    .filter(({ name }) => name.startsWith(TAGS) && !taken.has(name))
    .filter(({ oid, peeled = oid }) => coming.has(peeled) || repo.objects.has(peeled))
    .map((remote) => ({ remote, local: remote.name, force: false }));
}

/** The local refs that refspecs fetch into, but from no ref that the remote still has. */
export function staleRefs(
  repo: Repository,
  refs: readonly RemoteRef[],
  refspecs: readonly Refspec[],
): string[] {
  const present = new Set(refs.map(({ name }) => name));
  const isStale = (local: string): boolean => {
    const sources = refspecs.flatMap(({ source, destination, pattern }) => {
      const found = destination ? translate(destination, source, local) : undefined;
      return found === undefined ? [] : [pattern ? found : (findRemoteRef(refs, found)?.name ?? found)];
    });
    return sources.length > 0 && sources.every((name) => !present.has(name) && !isExcluded(refspecs, name));
  };
  return repo.refs.list().flatMap(({ name, target }) => (target === undefined && isStale(name) ? name : []));
}

function mapPattern(refs: readonly RemoteRef[], { source, destination = '', force }: Refspec): Mapping[] {
  return refs.flatMap((remote) => {
    const local = translate(source, destination, remote.name);
    return local?.startsWith('refs/') && isValidRefName(local) ? { remote, local, force } : [];
  });
}

function mapOne(refs: readonly RemoteRef[], { source, destination, force }: Refspec): Mapping {
  const remote = isOid(source) ? { name: source, oid: source } : findRemoteRef(refs, source || 'HEAD');
  if (remote === undefined) throw fatal('not-found', `couldn't find remote ref ${source || 'HEAD'}`);
  return { remote, local: destination ? fullLocalName(destination) : undefined, force };
}

function fullLocalName(name: string): string {
  if (name.startsWith('refs/')) return name;
  return /^(heads|tags|remotes)\//.test(name) ? `refs/${name}` : HEADS + name;
}
