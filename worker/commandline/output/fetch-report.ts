import type { FetchOutcome, FetchUpdate } from '../../commands/fetch.ts';
import { kindOfRef, shortUrl } from '../../commands/fetch/fetch-head.ts';
import { danglingAfter } from '../../commands/remote/prune.ts';
import { align, displayWidth } from '../../primitives/width.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { HEADS, plainRefName, TAGS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Cli } from '../cli.ts';

const NARROWEST_COLUMN = 10;
/** What a line takes besides its two names. */
const LINE_OVERHEAD = 25;

/** How wide the column of ranges such as `1a2b3c4...5d6e7f8` is. */
export function summaryWidth(
  repo: Repository,
  updates: readonly Pick<FetchUpdate, 'before' | 'after'>[],
): number {
  const lengthOf = (oid: Oid | undefined): number => (oid ? repo.abbreviate(oid).length : 0);
  const longest = updates.reduce(
    (most, { before, after }) => Math.max(most, lengthOf(before), lengthOf(after)),
    repo.abbreviationLength,
  );
  return 2 * longest + 3;
}

/** Prints git's table of the refs that a fetch moved. `verbose` adds those that it did not. */
export function reportFetch(
  cli: Cli,
  repo: Repository,
  { url, updates }: FetchOutcome,
  verbose: boolean,
): void {
  const shown = updates.filter(({ status }) => verbose || status !== 'up-to-date');
  if (shown.length === 0) return;
  const width = summaryWidth(repo, shown);
  const column = shown.reduce((most, update) => Math.max(most, columnFor(cli, update)), NARROWEST_COLUMN);
  cli.err(`From ${shortUrl(url)}`);
  for (const update of shown) {
    const [flag, summary, note] = describe(repo, update);
    const source = update.source
      ? align(plainRefName(update.source), column)
      : align('(none)', NARROWEST_COLUMN);
    const destination = plainRefName(update.destination ?? 'FETCH_HEAD');
    cli.err(` ${flag} ${summary.padEnd(width)} ${source} -> ${destination}${note ? `  (${note})` : ''}`);
    if (update.status !== 'pruned') continue;
    for (const ref of danglingAfter(repo, [update.destination ?? '']))
      cli.err(`   (${ref} has become dangling)`);
  }
}

/** One line that is too long anyway does not widen the column for all. */
function columnFor({ terminal }: Cli, { source, destination }: FetchUpdate): number {
  if (source === undefined || destination === undefined || source === 'HEAD') return 0;
  const [from = 0, to = 0] = [source, destination].map((name) => displayWidth(plainRefName(name)));
  return LINE_OVERHEAD + from + to < terminal.columns ? from : 0;
}

function describe(repo: Repository, update: FetchUpdate): [flag: string, summary: string, note?: string] {
  const { status, source = '', destination = '', before, after, reason } = update;
  const range = (dots: string): string =>
    [before, after].map((oid = '') => repo.abbreviate(repo.objects.peel(oid) ?? oid)).join(dots);
  const novelty = `[new ${nounFor(source)}]`;
  switch (status) {
    case 'up-to-date':
      return ['=', '[up to date]'];
    case 'fetched':
      return ['*', kindOfRef(source) ?? 'branch'];
    case 'created':
      return ['*', novelty];
    case 'fast-forward':
      return [' ', range('..')];
    case 'forced':
      return ['+', range('...'), 'forced update'];
    case 'replaced':
      return destination.startsWith(TAGS) ? ['t', '[tag update]'] : ['*', novelty];
    case 'pruned':
      return ['-', '[deleted]'];
    case 'rejected':
      return [
        '!',
        reason === 'unable to update local ref' && before === undefined ? novelty : '[rejected]',
        reason,
      ];
  }
}

function nounFor(ref: string): string {
  if (ref.startsWith(TAGS)) return 'tag';
  return ref.startsWith(HEADS) ? 'branch' : 'ref';
}
