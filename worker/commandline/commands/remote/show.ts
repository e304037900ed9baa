import { matchRefs, type Wish } from '../../../commands/push/match.ts';
import { surveyRemote, type Survey } from '../../../commands/remote/survey.ts';
import { compareText } from '../../../primitives/text.ts';
import { withoutCredentials } from '../../../remote/address.ts';
import { findRemote, type Remote } from '../../../remote/remote.ts';
import { parseBool } from '../../../repository/config/config.ts';
import { isAncestor } from '../../../history/ancestry.ts';
import { branchNameOf } from '../../../repository/refs/names.ts';
import { destinationOf, isExcluded, parseRefspec, sourceOf } from '../../../repository/refs/refspec.ts';
import type { Repository } from '../../../repository/repository.ts';
import type { Cli } from '../../cli.ts';

type Row = readonly [name: string, rest: string];

const short = (ref: string): string => branchNameOf(ref) ?? ref;

/** Prints git's account of one remote. Without `asks`, it is what the config alone tells. */
export async function showRemote(cli: Cli, name: string, asks: boolean): Promise<void> {
  const { repo } = cli;
  const remote = findRemote(repo.config, name);
  const survey = asks ? await surveyRemote(repo, name) : undefined;
  cli.out(`* remote ${withoutCredentials(name)}`);
  cli.out(`  Fetch URL: ${withoutCredentials(remote.urls[0])}`);
  for (const url of remote.pushUrls) cli.out(`  Push  URL: ${withoutCredentials(url)}`);
  const { heads = ['(not queried)'] } = survey ?? {};
  if (heads.length <= 1) cli.out(`  HEAD branch: ${heads[0] ?? '(unknown)'}`);
  else
    cli.out(
      ['  HEAD branch (remote HEAD is ambiguous, may be one of the following):', ...heads].join('\n    '),
    );

  const section = (rows: readonly Row[], title: (plural: boolean) => string): void => {
    const width = rows.reduce((most, [first]) => Math.max(most, first.length), 0);
    if (rows.length > 0) cli.out(`  ${title(rows.length > 1)}`);
    for (const [first, rest] of rows.toSorted(([a], [b]) => compareText(a, b))) {
      cli.out(`    ${first.padEnd(width)} ${rest}`.replaceAll('\n', `\n${' '.repeat(width + 5)}`).trimEnd());
    }
  };
  const unasked = asks ? '' : ' (status not queried)';
  section(branchRows(repo, remote, survey), (plural) => `Remote branch${plural ? 'es' : ''}:${unasked}`);
  section(pullRows(repo, name), (plural) => `Local branch${plural ? 'es' : ''} configured for 'git pull':`);
  if (remote.configured && repo.config.bool(`remote.${name}.mirror`))
    cli.out("  Local refs will be mirrored by 'git push'");
  else
    section(
      pushRows(repo, remote, survey),
      (plural) => `Local ref${plural ? 's' : ''} configured for 'git push'${unasked}:`,
    );
}

function branchRows({ refs }: Repository, { name, fetch }: Remote, survey: Survey | undefined): Row[] {
  if (survey === undefined) {
    const sources = refs.list().flatMap((ref) => (ref.target ? [] : (sourceOf(fetch, ref.name) ?? [])));
    return sources.map((source) => [short(source), '']);
  }
  const positive = fetch.filter(({ negative }) => !negative);
  const present = survey.refs.flatMap((ref): Row[] => {
    const local = destinationOf(positive, ref.name);
    if (local === undefined) return [];
    const state = refs.exists(local) ? 'tracked' : `new (next fetch will store in remotes/${name})`;
    return [[short(ref.name), isExcluded(fetch, ref.name) ? 'skipped' : state]];
  });
  return [
    ...present,
    ...survey.stale.map((ref): Row => [short(ref), "stale (use 'git remote prune' to remove)"]),
  ];
}

function pullRows({ config }: Repository, remote: string): Row[] {
  const branches = config
    .subsections('branch')
    .filter(
      (branch) => config.get(`branch.${branch}.remote`) === remote && config.has(`branch.${branch}.merge`),
    )
    .map((branch) => ({
      branch,
      rebases: parseBool(config.get(`branch.${branch}.rebase`) ?? 'false') !== false,
    }));
  const indent = branches.some(({ rebases }) => rebases) ? ' ' : '';
  return branches.map(({ branch, rebases }) => {
    const merges = config.getAll(`branch.${branch}.merge`).map(short).join(`\n${indent}   and with remote `);
    return [branch, `${rebases ? 'rebases onto' : `${indent}merges with`} remote ${merges}`];
  });
}

function pushRows(repo: Repository, { name, configured }: Remote, survey: Survey | undefined): Row[] {
  const texts = configured ? repo.config.getAll(`remote.${name}.push`) : [];
  const refspecs = (texts.length > 0 ? texts : [':']).map((text) => parseRefspec(text, 'push'));
  const verb = (force: boolean): string => (force ? 'forces to' : 'pushes to');
  if (survey === undefined) {
    return refspecs.map(({ source, destination = source, force }) => [
      source || (destination ? '(delete)' : '(matching)'),
      `${verb(force)} ${destination || '(matching)'}`,
    ]);
  }
  const { wishes } = matchRefs(repo, survey.refs, refspecs, { prune: false, followTags: false });
  const width = wishes.reduce((most, { destination }) => Math.max(most, short(destination).length), 0);
  return wishes.map((wish) => [
    short(wish.source ?? '(none)'),
    `${verb(wish.force)} ${short(wish.destination).padEnd(width)} (${prospectOf(repo, wish)})`,
  ]);
}

function prospectOf(repo: Repository, { before, after }: Wish): string {
  if (after === undefined) return 'delete';
  if (before === undefined) return 'create';
  if (before === after) return 'up to date';
  const [old, fresh] = [before, after].map((oid) => repo.objects.peel(oid, 'commit'));
  return old && fresh && isAncestor(repo, old, fresh) ? 'fast-forwardable' : 'local out of date';
}
