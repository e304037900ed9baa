import { fatal } from '../../primitives/errors.ts';
import { reachedTest, reachTest } from '../reach.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import { HEADS, isValidRefName, plainRefName, REMOTES, TAGS } from '../../repository/refs/names.ts';
import type { Ref } from '../../repository/refs/refs.ts';
import type { Repository } from '../../repository/repository.ts';
import { resolveCommit, resolveRevision } from '../revisions/revisions.ts';
import { compileGlob } from '../../primitives/patterns/wildmatch.ts';

/** Narrows a list of refs. Each list holds revisions, of which one is enough. */
export interface RefFilter {
  /** Globs for the name. */
  readonly patterns?: readonly string[];
  /** Whether names are matched and sorted without regard to case. */
  readonly ignoreCase?: boolean;
  /** The ref's commit must reach one of these. */
  readonly contains?: readonly string[];
  /** The ref's commit must reach none of these. */
  readonly noContains?: readonly string[];
  /** The ref's commit must be reachable from one of these. */
  readonly merged?: readonly string[];
  /** The ref's commit must be reachable from none of these. */
  readonly noMerged?: readonly string[];
  /** The ref, or the tag that it names, must point at one of these. */
  readonly pointsAt?: readonly string[];
}

/** The refs under a prefix. Git's warning is given for each that is broken. */
export function soundRefs(repo: Repository, prefix: string): Ref[] {
  return repo.refs.names(prefix).flatMap((name) => {
    const end = repo.refs.follow(name);
    if (end?.oid !== undefined && end.oid !== ZERO_OID)
      return { name, oid: end.oid, ...(end.name !== name && { target: end.name }) };
    if (!isValidRefName(name)) {
      if (!name.includes('/.')) repo.invocation.warn(`ignoring ref with broken name ${name}`);
    } else if (repo.refs.read(name)?.kind !== 'symbolic') repo.invocation.warn(`ignoring broken ref ${name}`);
    return [];
  });
}

/** `branch` and `tag` match their patterns against `short` names, and `for-each-ref` against `full` ones. */
export function filterRefs(
  repo: Repository,
  refs: readonly Ref[],
  filter: RefFilter,
  names: 'short' | 'full',
): Ref[] {
  const {
    patterns = [],
    ignoreCase,
    pointsAt = [],
    contains = [],
    noContains = [],
    merged = [],
    noMerged = [],
  } = filter;
  let kept = [...refs];
  if (patterns.length > 0) {
    const globs = patterns.map((pattern) => compileGlob(pattern, { ignoreCase, pathname: names === 'full' }));
    kept = kept.filter(({ name }) =>
      names === 'short'
        ? globs.some((matches) => matches(plainRefName(name)))
        : globs.some((matches) => matches(name)) ||
          patterns.some((it) => name.startsWith(it.replace(/\/?$/, '/'))),
    );
  }
  if (pointsAt.length > 0) {
    const targets = pointsAt.map((text) => required(resolveRevision(repo, text), text));
    const tagged = (oid: Oid): Oid =>
      repo.objects.typeOf(oid) === 'tag' ? repo.objects.readTag(oid).object : oid;
    kept = kept.filter(({ oid }) => targets.includes(oid) || targets.includes(tagged(oid)));
  }
  const conditions = [
    [contains, reachTest, true],
    [noContains, reachTest, false],
    [merged, reachedTest, true],
    [noMerged, reachedTest, false],
  ] as const;
  for (const [revisions, makeTest, wanted] of conditions) {
    if (revisions.length === 0) continue;
    const test = makeTest(
      repo,
      revisions.map((text) => required(resolveCommit(repo, text), text)),
    );
    kept = kept.filter(({ oid }) => {
      const commit = repo.objects.peel(oid, 'commit');
      return commit !== undefined && test(commit) === wanted;
    });
  }
  return kept;
}

function required(oid: Oid | undefined, text: string): Oid {
  if (oid === undefined) throw fatal('unknown-revision', `malformed object name ${text}`);
  return oid;
}

const NAMESPACES = { all: '', glob: '', branches: HEADS, tags: TAGS, remotes: REMOTES };

/**
 * The refs of `--all`, `--glob`, `--branches`, `--tags` or `--remotes`, the last three by their short names.
 * An empty pattern takes all, and one with no wildcard is a directory. `excluded` is what `--exclude` gave.
 */
export function refsByGlob(
  repo: Repository,
  option: keyof typeof NAMESPACES,
  pattern: string,
  excluded: readonly string[],
): Ref[] {
  const namespace = NAMESPACES[option];
  const full = (namespace || (pattern.startsWith('refs/') ? '' : 'refs/')) + pattern;
  const matches = compileGlob(/[*?[\\]/.test(pattern) ? full : full.replace(/\/?$/, '/*'));
  const exclusions = excluded.map((glob) => compileGlob(glob));
  return soundRefs(repo, namespace || 'refs/')
    .filter(({ name }) => matches(name))
    .map((ref) => ({ ...ref, name: ref.name.slice(namespace.length) }))
    .filter(({ name }) => !exclusions.some((excludes) => excludes(name)));
}
