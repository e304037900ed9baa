import { adviceOn, type PushOutcome, type PushUpdate } from '../../../commands/push.ts';
import { isRefused, needsSending } from '../../../remote/transport.ts';
import { HEADS, plainRefName, TAGS } from '../../../repository/refs/names.ts';
import type { Repository } from '../../../repository/repository.ts';
import type { Cli } from '../../cli.ts';
import { summaryWidth } from '../../output/fetch-report.ts';
import { upstreamLines } from '../../output/tracking.ts';

interface Manner {
  readonly porcelain: boolean | undefined;
  readonly quiet: boolean | undefined;
  readonly verbose: number;
  readonly dryRun: boolean | undefined;
}

/** Prints what git says of a push, and gives its exit code. */
export function reportPush(cli: Cli, { results, upstreams }: PushOutcome, manner: Manner): number {
  const { porcelain, quiet } = manner;
  for (const [position, { url, updates, tracked }] of results.entries()) {
    const failed = updates.some(isRefused);
    if (manner.verbose > 0) cli.err(`Pushing to ${url}`);
    if (failed || !quiet) printTable(cli, url, updates, manner);
    for (const upstream of position === 0 && !quiet ? upstreams : []) {
      const merge = plainRefName(upstream.merge.join());
      const would = `Would set upstream of '${upstream.branch}' to '${merge}' of '${upstream.remote}'`;
      for (const line of manner.dryRun ? [would] : upstreamLines(upstream)) cli.out(line);
    }
    for (const ref of manner.verbose > 0 ? tracked : []) cli.err(`updating local tracking ref '${ref}'`);
    if (porcelain) cli.out('Done');
    else if (!failed && !quiet && !updates.some(needsSending)) cli.err('Everything up-to-date');
    if (failed) cli.err(`error: failed to push some refs to '${url}'`);
    const advice = adviceOn(updates);
    if (advice !== undefined) cli.hint(advice, 'pushUpdateRejected');
  }
  return results.some(({ updates }) => updates.some(isRefused)) ? 1 : 0;
}

function printTable(
  cli: Cli,
  url: string,
  updates: readonly PushUpdate[],
  { porcelain, verbose }: Manner,
): void {
  const unmoved = porcelain || verbose > 0 ? updates.filter(({ status }) => status === 'up-to-date') : [];
  const shown = [...unmoved, ...updates.filter(needsSending), ...updates.filter(isRefused)];
  const width = summaryWidth(cli.repo, shown);
  if (shown.length === 0) return;
  if (porcelain) cli.out(`To ${url}`);
  else cli.err(`To ${url}`);
  for (const update of shown) {
    const { source, destination } = update;
    const [flag, summary, note] = describe(cli.repo, update);
    const why = note === undefined ? '' : ` (${note})`;
    const names = [source, destination].flatMap((name) => (name === undefined ? [] : plainRefName(name)));
    if (porcelain) cli.out(`${flag}\t${source ?? ''}:${destination}\t${summary}${why}`);
    else cli.err(` ${flag} ${summary.padEnd(width)} ${names.join(' -> ')}${why}`);
  }
}

function describe(repo: Repository, update: PushUpdate): [flag: string, summary: string, note?: string] {
  const { destination, before, after } = update;
  const range = (dots: string): string => [before, after].map((oid = '') => repo.abbreviate(oid)).join(dots);
  switch (update.status) {
    case 'up-to-date':
      return ['=', '[up to date]'];
    case 'created':
      return ['*', `[new ${nounFor(destination)}]`];
    case 'fast-forward':
      return [' ', range('..')];
    case 'forced':
      return ['+', range('...'), 'forced update'];
    case 'deleted':
      return ['-', '[deleted]'];
    case 'rejected':
      return ['!', '[rejected]', update.reason];
    case 'declined':
      return ['!', '[remote rejected]', update.reason];
  }
}

function nounFor(ref: string): string {
  if (ref.startsWith(TAGS)) return 'tag';
  return ref.startsWith(HEADS) ? 'branch' : 'reference';
}
