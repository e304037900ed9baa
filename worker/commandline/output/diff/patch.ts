import { isRewrite, type Differ } from '../../../diff/differ.ts';
import { oldPathOf, pairOf, type FilePair } from '../../../diff/pairs.ts';
import { ZERO_OID } from '../../../repository/oid.ts';
import { formatMode } from '../../../repository/tree.ts';
import { shortOid, shownPath, type DiffStyle } from './format.ts';
import { hunksText } from './hunk-text.ts';

/** A pair's part of a patch. It is empty if all that changed is ignored. */
export function patchText(style: DiffStyle, differ: Differ, pair: FilePair): string {
  const { before, after } = pair;
  if (pair.status === 'U') return `* Unmerged path ${shownPath(style, pair.path)}\n`;
  if (pair.status === 'T')
    return (
      patchText(style, differ, pairOf(before, undefined)) + patchText(style, differ, pairOf(undefined, after))
    );

  const texts = differ.textsOf(pair);
  const binary = texts.binary && !differ.options.text;
  const [from, to] = [oldPathOf(pair), pair.path].map((path, side) =>
    style.cli.quote(style.prefixes[side] + shownPath(style, path).replace(/^\//, '')),
  );
  const [oldLabel = '', newLabel = ''] = [before ? from : '/dev/null', after ? to : '/dev/null'];
  const notes = headerNotes(style, pair);
  const header = metaLines(style, [`diff --git ${from} ${to}`, ...notes, ...indexLine(style, pair, binary)]);
  const bare = notes.length > 0 ? header : '';

  if (!after && style.irreversibleDelete) return header;
  if (binary) {
    if (before?.oid === after?.oid) return bare;
    return `${header}Binary files ${oldLabel} and ${newLabel} differ\n`;
  }
  const hunks = differ.hunks(pair, texts);
  if (hunks.length === 0) return bare;
  // A tab tells `patch` where a name with spaces ends.
  const label = (text: string): string =>
    metaLines(style, [text]).replace(/\n$/, text.includes(' ', 4) ? '\t\n' : '\n');
  const labels = label(`--- ${oldLabel}`) + label(`+++ ${newLabel}`);
  return header + labels + hunksText(style, differ, pair.path, texts, hunks);
}

export function metaLines({ palette }: DiffStyle, lines: readonly string[]): string {
  return lines.map((line) => `${palette.meta}${line}${palette.reset}\n`).join('');
}

/** What a header says of modes and moves. */
function headerNotes(style: DiffStyle, pair: FilePair): string[] {
  const { status, before, after, score } = pair;
  if (!before) return [`new file mode ${formatMode(after?.mode ?? 0)}`];
  if (!after) return [`deleted file mode ${formatMode(before.mode)}`];
  const notes =
    before.mode === after.mode
      ? []
      : [`old mode ${formatMode(before.mode)}`, `new mode ${formatMode(after.mode)}`];
  if (isRewrite(pair)) notes.push(`dissimilarity index ${score}%`);
  if (status !== 'R' && status !== 'C') return notes;
  const verb = status === 'R' ? 'rename' : 'copy';
  const [from, to] = [before, after].map(({ path }) => style.cli.quote(shownPath(style, path)));
  return [...notes, `similarity index ${score}%`, `${verb} from ${from}`, `${verb} to ${to}`];
}

function indexLine(style: DiffStyle, { before, after }: FilePair, binary: boolean): string[] {
  if (before?.oid === after?.oid) return [];
  const length = style.fullIndex || (style.binary && binary) ? 40 : style.abbrev;
  const [from, to] = [before, after].map((side) => shortOid(style.cli, side?.oid ?? ZERO_OID, length));
  return [
    `index ${from}..${to}${before && before.mode === after?.mode ? ` ${formatMode(before.mode)}` : ''}`,
  ];
}
