import { oldPathOf, type FilePair, type Side } from '../../../diff/pairs.ts';
import { ZERO_OID } from '../../../repository/objects/oid.ts';
import { formatMode } from '../../../repository/objects/tree.ts';
import { listedPath, shortOid, shownPath, type DiffStyle } from './format.ts';

/** A pair's line under `--raw`, `--name-status` or `--name-only`. */
export function listLine(style: DiffStyle, pair: FilePair): string {
  const gap = style.nul ? '\0' : '\t';
  const end = style.nul ? '\0' : '\n';
  if (style.list === 'name-only') return listedPath(style, pair.path) + end;
  const { status, before, after, score } = pair;
  const paths = status === 'R' || status === 'C' ? [oldPathOf(pair), pair.path] : [oldPathOf(pair)];
  const letter = status + (score ? String(score).padStart(3, '0') : '');
  const head = style.list === 'raw' ? `:${rawFields(style, [before, after])} ${letter}` : letter;
  return [head, ...paths.map((path) => listedPath(style, path))].join(gap) + end;
}

/** The modes of some versions, and then their ids. A file on disk has no id yet. */
export function rawFields(style: DiffStyle, sides: readonly (Side | undefined)[]): string {
  const length = style.abbrev ?? (style.plumbing ? 40 : undefined);
  const ids = sides.map((side) => shortOid(style.cli, side && !side.read ? side.oid : ZERO_OID, length));
  return [...sides.map((side) => formatMode(side?.mode ?? 0)), ...ids].join(' ');
}

/** A pair's lines under `--summary`, if it has any. */
export function summaryLines({ cli }: Pick<DiffStyle, 'cli'>, pair: FilePair): string {
  const { status, before, after, score } = pair;
  const path = cli.quote(pair.path);
  if (status === 'U') return '';
  if (!before) return ` create mode ${formatMode(after?.mode ?? 0)} ${path}\n`;
  if (!after) return ` delete mode ${formatMode(before.mode)} ${path}\n`;
  const modeChange = (name: string): string =>
    before.mode === after.mode
      ? ''
      : ` mode change ${formatMode(before.mode)} => ${formatMode(after.mode)}${name}\n`;
  if (score && (status === 'M' || status === 'T')) return ` rewrite ${path} (${score}%)\n${modeChange('')}`;
  if (status !== 'R' && status !== 'C') return modeChange(` ${path}`);
  const names = joinNames(cli.quote.bind(cli), before.path, after.path);
  return ` ${status === 'R' ? 'rename' : 'copy'} ${names} (${score}%)\n${modeChange('')}`;
}

/** A pair's name in a table: its path, or both of them. */
export function pairName(style: DiffStyle, pair: FilePair): string {
  const absent = style.namesNothing ? '/dev/null' : pair.path;
  const [from = '', to = ''] = [pair.before, pair.after].map((side) =>
    shownPath(style, side?.path ?? absent),
  );
  return from === to ? style.cli.quote(to) : joinNames(style.cli.quote.bind(style.cli), from, to);
}

/** `dir/{old => new}/file`, with the directories that both paths share written once. */
function joinNames(quote: (path: string) => string, from: string, to: string): string {
  if (quote(from) !== from || quote(to) !== to) return `${quote(from)} => ${quote(to)}`;
  let start = 0;
  for (let at = 0; at < from.length && from[at] === to[at]; at++) if (from[at] === '/') start = at + 1;
  // The slash that ends the shared start may also begin the shared end, as in `a/{ => b}/c`.
  const room = Math.min(from.length, to.length) - Math.max(start - 1, 0);
  let end = 0;
  for (let back = 1; back <= room && from.at(-back) === to.at(-back); back++)
    if (from.at(-back) === '/') end = back;
  if (start + end === 0) return `${from} => ${to}`;
  const middle = (path: string): string => path.slice(start, path.length - end);
  return `${from.slice(0, start)}{${middle(from)} => ${middle(to)}}${from.slice(from.length - end)}`;
}
