import { joinLines, splitLines } from '../../primitives/text.ts';
import { subjectOf } from '../../repository/objects/commit.ts';
import { parseBoolWord } from '../../repository/config/values.ts';
import { formatDate } from '../../primitives/dates/format.ts';
import { walkCommits } from '../../history/plain-walk.ts';
import { commentCharOf, commentLines } from '../../repository/commits/message.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { compileGlob } from '../../primitives/patterns/wildmatch.ts';
import type { MergeHead } from './heads.ts';

export interface MergeMessageOptions {
  /** By default git's `Merge branch 'topic'`. */
  readonly message?: string;
  /** How many subjects of the merged commits the message lists. By default `merge.log`, or none. */
  readonly log?: number;
  /** The branch that the default message names as the one merged into. */
  readonly intoName?: string;
}

export const USUAL_LOG_LENGTH = 20;

/** In the order in which a title names them, each with its plural. */
const KINDS = {
  branch: 'branches',
  'remote-tracking branch': 'remote-tracking branches',
  tag: 'tags',
  commit: 'commits',
} as const;

/** A head's description, taken apart. `name` is undefined for the HEAD of `source`. */
interface Origin {
  readonly head: MergeHead;
  readonly kind: string;
  readonly name: string | undefined;
  readonly source: string;
}

/** The message of a merge commit, with no final newline, as git-fmt-merge-msg(1) makes it. */
export function mergeMessage(
  repo: Repository,
  head: Oid,
  heads: readonly MergeHead[],
  options: MergeMessageOptions,
): string {
  const { message, log = configuredLogLength(repo) } = options;
  if (message !== undefined && log === 0) return message;
  const origins = heads.map(originOf);
  const start = message === undefined ? title(repo, origins, options.intoName) : message.replace(/\n$/, '');
  const lists = log > 0 ? origins.map((origin) => shortLog(repo, head, origin, log)) : [];
  return [`${start}\n`, tagMessages(repo, origins), ...lists].join('').replace(/\n$/, '');
}

/** The message that is prepared for the one commit that is to stand for all the merged ones. */
export function squashMessage(repo: Repository, head: Oid, heads: readonly MergeHead[]): string {
  const commits = walkCommits(repo, { include: heads.map(({ commit }) => commit), exclude: [head] });
  const entries = [...commits].map(({ oid, parents, author, message }) => {
    const lines = splitLines(message.replace(/^\s*\n/, '').trimEnd()).map((line) => `    ${line.trimEnd()}`);
    return joinLines([
      '',
      `commit ${oid}`,
      ...(parents.length > 1 ? [`Merge: ${parents.map((parent) => repo.abbreviate(parent)).join(' ')}`] : []),
      `Author: ${author.name} <${author.email}>`,
      `Date:   ${formatDate(repo.invocation, author)}`,
      ...(lines.length > 0 ? ['', ...lines] : []),
    ]);
  });
  return `Squashed commit of the following:\n${entries.join('')}`;
}

function configuredLogLength({ config }: Repository): number {
  const key = config.has('merge.log') ? 'merge.log' : 'merge.summary';
  const word = parseBoolWord(config.get(key) ?? 'false');
  if (word === undefined) return config.int(key) ?? 0;
  return word ? USUAL_LOG_LENGTH : 0;
}

function originOf(head: MergeHead): Origin {
  const [, what, source] = /^(.*?) of (.*)$/s.exec(head.description) ?? [];
  if (what === undefined || source === undefined)
    return { head, kind: 'commit', name: undefined, source: head.description };
  const kind = Object.keys(KINDS).find((known) => known !== 'commit' && what.startsWith(`${known} `));
  return { head, kind: kind ?? 'commit', name: kind ? what.slice(kind.length + 1) : what, source };
}

function title(repo: Repository, origins: readonly Origin[], intoName: string | undefined): string {
  const parts = [...new Set(origins.map(({ source }) => source))].map((source) => {
    const own = origins.filter((origin) => origin.source === source);
    if (own.every(({ name }) => name === undefined)) return source;
    const groups = Object.entries(KINDS).flatMap(([kind, plural]) => {
      const names = own.flatMap((origin) => (origin.kind === kind ? (origin.name ?? []) : []));
      if (names.length < 2) return names.map((name) => `${kind} ${name}`);
      return `${plural} ${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
    });
    const listed = own.some(({ name }) => name === undefined) ? ['HEAD', ...groups] : groups;
    return `${listed.join(', ')}${source === '.' ? '' : ` of ${source}`}`;
  });
  const into = intoName ?? repo.refs.head().branch ?? 'HEAD';
  return `Merge ${parts.join('; ')}${isOmittedFromTitle(repo, into) ? '' : ` into ${into}`}`;
}

/** Whether the title leaves out `into <branch>`. An empty `merge.suppressDest` clears the patterns before it. */
function isOmittedFromTitle({ config }: Repository, branch: string): boolean {
  const patterns = config.getAll('merge.suppressDest');
  if (patterns.length === 0) return branch === 'master' || branch === 'main';
  return patterns
    .slice(patterns.lastIndexOf('') + 1)
    .some((pattern) => compileGlob(pattern, { pathname: true })(branch));
}

function labelOf({ kind, name, source }: Origin): string {
  if (name === undefined) return source;
  const label = kind === 'tag' ? `tag ${name}` : name;
  return source === '.' ? label.replace(/^'(.*)'$/s, '$1') : `${label} of ${source}`;
}

function tagMessages({ objects, config }: Repository, origins: readonly Origin[]): string {
  const tags = origins.filter(({ head }) => head.object !== head.commit);
  const texts = tags.map((origin) => {
    const text = objects
      .readTag(origin.head.object)
      .message.replace(/^-----BEGIN [A-Z]+ SIGNATURE-----[^]*/m, '');
    const heading = tags.length > 1 ? `\n${commentLines(labelOf(origin), commentCharOf(config))}` : '';
    return heading + joinLines(splitLines(text));
  });
  return texts.join('') === '' ? '' : `\n${texts.join('')}`;
}

function shortLog(repo: Repository, head: Oid, origin: Origin, limit: number): string {
  const { config } = repo;
  const commits = [...walkCommits(repo, { include: [origin.head.commit], exclude: [head] })].filter(
    ({ parents }) => parents.length < 2,
  );
  const label = labelOf(origin);
  const isDescribed = origin.kind === 'branch' && origin.source === '.' && config.bool('merge.branchdesc');
  const description = isDescribed ? splitLines(config.get(`branch.${label}.description`) ?? '') : [];
  const isCut = commits.length > limit;
  return joinLines([
    '',
    `* ${label}:${isCut ? ` (${commits.length} commits)` : ''}`,
    ...description.map((line) => `  : ${line}`),
    ...commits.slice(0, limit).map(({ oid, message }) => `  ${subjectOf(message).trimStart() || oid}`),
    ...(isCut ? ['  ...'] : []),
  ]);
}
