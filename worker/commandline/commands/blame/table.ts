import type { Blamed } from '../../../commands/blame/request.ts';
import type { Attribution } from '../../../commands/blame/trace.ts';
import type { Revision } from '../../../commands/blame/versions.ts';
import { Mailmap } from '../../../commands/log/mailmap.ts';
import { defined, fatal } from '../../../primitives/errors.ts';
import { align, displayWidth } from '../../../primitives/width.ts';
import type { Commit } from '../../../repository/objects/commit.ts';
import { parseColor } from '../../../repository/config/color.ts';
import { approximateDate } from '../../../primitives/dates/dates.ts';
import { formatDate, parseDateFormat } from '../../../primitives/dates/format.ts';
import type { Cli } from '../../cli.ts';
import { abbreviationLength } from '../../options/abbrev.ts';
import { RESET, slotColor } from '../../output/color.ts';
import type { BlameValues } from './options.ts';
import { groupsOf } from './porcelain.ts';

/** The room that git leaves for a date, where dates of the style differ in length. */
const DATE_WIDTHS: Readonly<Record<string, number>> = {
  default: 30,
  rfc: 31,
  relative: 22,
  human: 16,
  raw: 16,
  unix: 10,
};

/** What the lines of one commit show of it. */
interface Label {
  readonly commit: Commit;
  readonly author: string;
  readonly date: string;
}

/** The usual output: each line behind its commit, author, date and number. Undefined is a chance to pause. */
export function* tableRows(
  cli: Cli,
  { lines, attributions }: Blamed,
  path: string,
  values: BlameValues,
): Generator<string | undefined> {
  const { config, repo } = cli;
  const widest = <T>(items: readonly T[], widthOf: (item: T) => number): number =>
    items.reduce((most, it) => Math.max(most, widthOf(it)), 0);
  const mailmap = new Mailmap(repo);
  const showsEmail = values.showEmail ?? config.bool('blame.showEmail');
  const authorOf = ({ author }: Commit): string =>
    showsEmail ? `<${mailmap.proper(author).email}>` : mailmap.proper(author).name;
  const format = parseDateFormat(values.date ?? config.get('blame.date') ?? 'iso');
  const dateOf = ({ author }: Commit): string =>
    values.rawTime
      ? formatDate(cli.invocation, author, 'raw')
      : align(formatDate(cli.invocation, author, format), DATE_WIDTHS[format.style] ?? 0);
  const labels = new Map<Revision, Label>();
  for (const revision of new Set(attributions.map(({ stop }) => stop.revision))) {
    const { commit } = revision;
    labels.set(revision, { commit, author: authorOf(commit), date: dateOf(commit) });
    yield;
  }

  const digits = values.longIds
    ? 40
    : (abbreviationLength(values.abbrev) ??
      widest([...labels.keys()], ({ oid }) => repo.abbreviate(oid).length));
  const widths = {
    author: widest([...labels.values()], ({ author }) => displayWidth(author)),
    path: widest(attributions, ({ stop }) => displayWidth(stop.side.path)),
    at: String(widest(attributions, ({ at }) => at + 1)).length,
    line: String(widest(attributions, ({ line }) => line + 1)).length,
  };
  const showsName = values.showName || attributions.some(({ stop }) => stop.side.path !== path);
  const colorOf = lineColors(cli, values);

  const noteOf = (attribution: Attribution, { author, date }: Label): string => {
    const { stop, at, line } = attribution;
    const id = idOf(cli, attribution, Math.min(digits + 1, 40), values);
    if (values.annotate) return `${id}\t(${author.padStart(10)}\t${date.padStart(10)}\t${line + 1})`;
    const columns = [
      id,
      ...(showsName ? [align(stop.side.path, widths.path)] : []),
      ...(values.showNumber ? [String(at + 1).padStart(widths.at)] : []),
      ...(values.suppress ? [] : [`(${align(author, widths.author)}`, date.padStart(10)]),
      String(line + 1).padStart(widths.line),
    ];
    return `${columns.join(' ')}) `;
  };
  for (const group of groupsOf(attributions)) {
    for (const [offset, attribution] of group.entries()) {
      const label = defined(labels.get(attribution.stop.revision));
      const color = colorOf(label.commit, offset > 0);
      const text = lines[attribution.line]?.replace(/(?<!\n)$/, '\n');
      yield color + noteOf(attribution, label) + (color && RESET) + text;
    }
  }
}

/**
 * A commit's id as a line shows it. Each mark before it, such as `^` for a boundary, takes the place of a
 * digit.
 */
function idOf({ config }: Cli, { stop, mark }: Attribution, length: number, values: BlameValues): string {
  const isBlank = stop.boundary && (values.blankBoundary ?? config.bool('blame.blankBoundary'));
  const marks =
    (stop.boundary && !isBlank && !values.annotate ? '^' : '') +
    (mark === 'unblamable' && config.bool('blame.markUnblamableLines') ? '*' : '') +
    (mark === 'ignored' && config.bool('blame.markIgnoredLines') ? '?' : '');
  return (marks + (isBlank ? ' '.repeat(length) : stop.revision.oid)).slice(0, length);
}

function lineColors(cli: Cli, values: BlameValues): (commit: Commit, isRepeated: boolean) => string {
  const usual =
    values.colorLines || values.colorByAge || values.annotate ? undefined : cli.config.get('blame.coloring');
  const repeated =
    values.colorLines || usual === 'repeatedLines' ? slotColor(cli, 'color.blame.repeatedLines', 'cyan') : '';
  const byAge = values.colorByAge || usual === 'highlightRecent';
  // Colours, from the oldest to the newest, with the times that part them in between.
  const scale = (
    cli.config.get('color.blame.highlightRecent') ?? 'blue,12 month ago,white,1 month ago,red'
  ).split(',');
  const limits = scale
    .filter((_, at) => at % 2 === 1)
    .map((text) => approximateDate(cli.invocation, text) ?? 0);
  return ({ author }, isRepeated) => {
    if (isRepeated && repeated) return repeated;
    const name = scale[2 * limits.filter((limit) => author.time > limit).length];
    const color = byAge ? name && parseColor(name) : '';
    if (color === undefined)
      throw fatal(
        'invalid-config',
        'color.blame.highlightRecent must alternate colors and dates, and end with a color',
      );
    return color;
  };
}
