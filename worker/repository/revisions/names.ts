import { fatal } from '../../primitives/errors.ts';
import { subjectOf } from '../objects/commit.ts';
import { approximateDate } from '../../primitives/dates/dates.ts';
import { rfcDate, shortDate } from '../../primitives/dates/fixed-formats.ts';
import { isOid, ZERO_OID, type Oid } from '../objects/oid.ts';
import { branchNameOf } from '../refs/names.ts';
import type { Repository } from '../repository.ts';
import { expandRef, expandShorthand } from './refs.ts';
import { candidateRefs } from '../refs/short-names.ts';

/** The kind of object, or what peels to it, that settles an ambiguous short id. */
export type Preference = 'commit' | 'tree' | 'blob';

/** From here on, a number in `@{...}` is a time in seconds. */
const FIRST_TIMESTAMP = 100_000_000;

/** What a revision starts with: an id, a ref, a reflog entry, the output of `describe`, or a short id. */
export function resolveName(repo: Repository, text: string, prefer: Preference | undefined): Oid | undefined {
  const warnsOfRivals = repo.config.bool('core.warnAmbiguousRefs') ?? true;
  if (isOid(text.toLowerCase())) {
    if (warnsOfRivals && expandRef(repo, text).length > 0) warnOfRefNamedLikeId(repo, text);
    return text.toLowerCase();
  }
  // A selector such as `@{2}` or `@{yesterday}` picks from a reflog. `@{-1}`, `@{u}` and `@{push}` are part of
  // the name.
  const [, name = text, selector] = /^(.*)@\{(?!-|(?:u|upstream|push)\})(.+)\}$/is.exec(text) ?? [];
  const expanded = expandShorthand(repo, name);
  // `@{-1}` may have been a detached HEAD.
  if (expanded !== name && isOid(expanded) && selector === undefined) return expanded;

  const [ref, ...rivals] =
    selector === undefined ? expandRef(repo, expanded) : refsWithReflog(repo, expanded);
  if (ref === undefined) {
    const described = /^.+-g([0-9a-f]+)$/is.exec(text)?.[1];
    return resolveShortId(repo, described ?? text, described === undefined ? prefer : 'commit');
  }
  if (warnsOfRivals && (rivals.length > 0 || objectsStartingWith(repo, name).length === 1)) {
    repo.invocation.warn(`refname '${name}' is ambiguous.`);
  }
  return selector === undefined ? repo.refs.resolve(ref) : readReflog(repo, ref, name, selector);
}

function warnOfRefNamedLikeId({ invocation, config }: Repository, text: string): void {
  invocation.warn(`refname '${text}' is ambiguous.`);
  if (config.bool('advice.objectNameWarning') === false) return;
  invocation.warn({ kind: 'ref-named-like-id' });
}

/** The refs whose reflog a name may mean, best first. No name means the current branch. */
export function refsWithReflog(repo: Repository, name: string): string[] {
  if (name === '') return expandRef(repo, 'HEAD').slice(0, 1);
  return candidateRefs(expandShorthand(repo, name)).flatMap((candidate) => {
    const end = repo.refs.follow(candidate);
    if (end?.oid === undefined) return [];
    return [candidate, end.name].find((ref) => repo.reflogs.exists(ref)) ?? [];
  });
}

function readReflog(repo: Repository, ref: string, name: string, selector: string): Oid | undefined {
  const number = /^\d+$/.test(selector) ? Number(selector) : undefined;
  const time = number ?? approximateDate(repo.invocation, selector);
  if (time === undefined) return undefined;
  if (number === 0) return repo.refs.resolve(ref);

  const entries = repo.reflogs.read(ref);
  const [oldest] = entries;
  const shown = name || (branchNameOf(ref) ?? 'HEAD');
  if (oldest === undefined) throw fatal('unknown-revision', `log for ${ref} is empty`);
  if (number !== undefined && number < FIRST_TIMESTAMP) {
    // An entry that created the ref, as after a rename, has no earlier value: git looks further back.
    const found = entries
      .slice(0, Math.max(entries.length - number + 1, 0))
      .findLast(({ before }) => before !== ZERO_OID);
    if (found !== undefined) return found.before;
    throw fatal('unknown-revision', `log for '${shown}' only has ${entries.length} entries`);
  }
  const entry = entries.findLast(({ who }) => who.time <= time);
  if (entry !== undefined) return entry === entries.at(-1) ? repo.refs.resolve(ref) : entry.after;
  repo.invocation.warn(`log for '${shown}' only goes back to ${rfcDate(oldest.who)}`);
  return oldest.before === ZERO_OID ? oldest.after : oldest.before;
}

export function objectsStartingWith(repo: Repository, text: string): Oid[] {
  return /^[0-9a-f]{4,40}$/i.test(text) ? repo.objects.withPrefix(text.toLowerCase()) : [];
}

function resolveShortId(
  repo: Repository,
  text: string,
  prefer = configuredPreference(repo),
): Oid | undefined {
  const all = objectsStartingWith(repo, text);
  if (all.length < 2) return all[0];
  const fitting = prefer ? all.filter((oid) => repo.objects.peel(oid, prefer) !== undefined) : all;
  if (fitting.length === 1) return fitting[0];

  const order = (oid: Oid): number =>
    ['tag', 'commit', 'tree', 'blob'].indexOf(repo.objects.typeOf(oid) ?? '');
  const candidates = (fitting.length > 0 ? fitting : all).toSorted((a, b) => order(a) - order(b));
  const described = candidates.map((oid) => `${repo.abbreviate(oid)} ${describeCandidate(repo, oid)}`);
  repo.invocation.warn({ kind: 'ambiguous-id', id: text.toLowerCase(), candidates: described });
  return undefined;
}

function configuredPreference({ config }: Repository): Preference | undefined {
  const setting = config.get('core.disambiguate');
  return (['commit', 'tree', 'blob'] as const).find((kind) => setting?.startsWith(kind));
}

function describeCandidate({ objects }: Repository, oid: Oid): string {
  const type = objects.typeOf(oid);
  if (type === 'commit') {
    const { author, message } = objects.readCommit(oid);
    return `commit ${shortDate(author)} - ${subjectOf(message)}`;
  }
  if (type !== 'tag') return type ?? '[bad object]';
  const { tagger, name } = objects.readTag(oid);
  return `tag ${shortDate({ time: tagger?.time ?? 0, zone: '+0000' })} - ${name}`;
}
