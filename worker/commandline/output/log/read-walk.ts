import type { Mailmap } from '../../../commands/log/mailmap.ts';
import { patchIdsOf } from '../../../commands/log/patch-id.ts';
import { compileSearch, type PatternSyntax } from '../../../commands/log/search.ts';
import { openAhead } from '../../../history/commit-graph/find.ts';
import type { WalkOptions } from '../../../history/walk-options.ts';
import { decorationsOf } from '../../../commands/log/decorations.ts';
import { Differ } from '../../../diff/differ.ts';
import { clashingOptions, fatal } from '../../../primitives/errors.ts';
import { approximateDate, localMoment } from '../../../primitives/dates/dates.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import { parsePathspec } from '../../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../../repository/repository.ts';
import { resolveCommit } from '../../../history/revisions/revisions.ts';
import type { Operands } from './operands.ts';
import type { WalkValues } from './options.ts';

/** What the search for commits needs beside the line. */
export interface WalkContext {
  readonly mailmap?: Mailmap | undefined;
  readonly decorated?: (oid: Oid) => boolean;
}

/** The walk that a line asks for. Call it before printing, since it may load libgit2. */
export async function readWalk(
  repo: Repository,
  values: WalkValues,
  operands: Operands,
  context: WalkContext = {},
): Promise<WalkOptions> {
  checkCombination(values);
  const { tips, paths } = operands;
  const pathspec = paths.length > 0 ? parsePathspec(repo, paths) : undefined;
  const simplifyMerges = values.simplifyMerges || values.simplifyByDecoration;
  const ancestryPath = ancestryAnchors(repo, values, tips);
  const atLeastZero = (count: number | undefined): number | undefined =>
    count !== undefined && count < 0 ? undefined : count;
  const differ = values.cherryMark || values.cherryPick ? new Differ(repo, {}) : undefined;
  await differ?.prepare();
  const order = values.order ?? (values.graph || simplifyMerges ? 'topological' : undefined);
  const isWholeLogOfPaths = pathspec !== undefined && values.maxCount === undefined;
  if (order || isWholeLogOfPaths) await openAhead(repo);
  return {
    tips,
    paths: pathspec,
    decorated: values.simplifyByDecoration ? (context.decorated ?? isDecoratedIn(repo)) : undefined,
    order,
    reverse: values.reverse,
    skip: values.skip,
    maxCount: atLeastZero(values.maxCount),
    since: timeOf(repo, values.since),
    until: timeOf(repo, values.until),
    minParents: values.minParents,
    maxParents: atLeastZero(values.maxParents),
    matches: matcherOf(repo, values, context),
    firstParent: values.firstParent,
    excludeFirstParentOnly: values.excludeFirstParentOnly,
    fullHistory: values.fullHistory || simplifyMerges || ancestryPath !== undefined,
    simplifyMerges,
    sparse: values.sparse,
    showPulls: values.showPulls,
    removeEmpty: values.removeEmpty,
    ancestryPath,
    withAncestry: values.parents || values.graph || simplifyMerges,
    withChildren: values.children,
    boundary: values.boundary,
    side: sideOf(values),
    twins: differ && {
      drop: !values.cherryMark,
      patchIds: (commits) => patchIdsOf(repo, differ, commits, pathspec),
    },
    noWalk: values.doWalk || values.maxCount !== undefined ? undefined : values.noWalk,
    reflogs: values.walkReflogs,
  };
}

function checkCombination(values: WalkValues): void {
  const refuse = (message: string): Error => fatal('invalid-argument', message);
  if (values.noWalk && !values.doWalk && values.graph) throw clashingOptions('--no-walk', '--graph');
  if (values.grepReflog.length > 0 && !values.walkReflogs)
    throw refuse("the option '--grep-reflog' requires '--walk-reflogs'");
  if (!/^(utf-?8|none|)$/i.test(values.encoding ?? ''))
    throw fatal('unsupported', `--encoding=${values.encoding} is not supported`);
}

function sideOf({ leftOnly, rightOnly }: WalkValues): WalkOptions['side'] {
  if (leftOnly) return 'left';
  return rightOnly ? 'right' : undefined;
}

function timeOf({ invocation }: Repository, date: string | undefined): number | undefined {
  return date === undefined ? undefined : (approximateDate(invocation, date) ?? localMoment(invocation).time);
}

function isDecoratedIn(repo: Repository): (oid: Oid) => boolean {
  const decorations = decorationsOf(repo, { everything: true });
  return (oid) => decorations.has(oid);
}

function matcherOf(repo: Repository, values: WalkValues, { mailmap }: WalkContext): WalkOptions['matches'] {
  const configured = repo.config.get('grep.patternType');
  const usual: PatternSyntax =
    (['basic', 'extended', 'fixed', 'perl'] as const).find((it) => it === configured) ??
    (repo.config.bool('grep.extendedRegexp') ? 'extended' : 'basic');
  const patterns = [...values.grep, ...values.author, ...values.committer, ...values.grepReflog];
  if (patterns.length === 0 && values.sinceAsFilter === undefined) return undefined;
  const found = compileSearch({
    message: values.grep,
    author: values.author,
    committer: values.committer,
    reflog: values.grepReflog,
    syntax: values.syntax ?? usual,
    ignoreCase: values.regexpIgnoreCase,
    allMatch: values.allMatch,
    invert: values.invertGrep,
    mailmap,
  });
  const earliest = timeOf(repo, values.sinceAsFilter) ?? -Infinity;
  return (commit, step) => commit.committer.time >= earliest && found(commit, step);
}

function ancestryAnchors(
  repo: Repository,
  { ancestryPath }: WalkValues,
  tips: Operands['tips'],
): Oid[] | undefined {
  if (ancestryPath.length === 0) return undefined;
  return ancestryPath.flatMap((name) => {
    const bottoms = tips.flatMap(({ oid, excluded }) => (excluded && repo.objects.peel(oid, 'commit')) || []);
    const anchors = name === '' ? bottoms : [resolveCommit(repo, name) ?? []].flat();
    if (anchors.length > 0) return anchors;
    throw fatal(
      'invalid-argument',
      name === ''
        ? '--ancestry-path given but there are no bottom commits'
        : `could not get commit for ancestry-path argument ${name}`,
    );
  });
}
