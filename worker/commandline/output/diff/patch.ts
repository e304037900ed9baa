import { isRewrite, type Differ, type FilePatch } from '../../../diff/differ.ts';
import { oldPathOf, pairOf, type FilePair } from '../../../diff/pairs.ts';
import type { HunkLine } from '../../../libgit2/hunks.ts';
import { ZERO_OID } from '../../../repository/objects/oid.ts';
import { formatMode, Mode } from '../../../repository/objects/tree.ts';
import { binaryPatch } from './binary.ts';
import { shortOid, shownPath, type DiffStyle } from './format.ts';
import { hunksText } from './hunk-text.ts';
import { movedColors } from './moved.ts';
import { submoduleText } from './submodule.ts';
import { wordsText } from './words.ts';

/** The patch for some pairs. It is empty if all that changed is ignored. */
export function patchText(style: DiffStyle, differ: Differ, pairs: readonly FilePair[]): string {
  const patches = pairs
    .flatMap((pair) =>
      pair.status === 'T' ? [pairOf(pair.before, undefined), pairOf(undefined, pair.after)] : pair,
    )
    .map((pair) => differ.patchOf(pair));
  const moved = movedColors(style, patches);
  return patches.map((patch) => fileText(style, differ, patch, moved)).join('');
}

function fileText(
  style: DiffStyle,
  differ: Differ,
  patch: FilePatch,
  moved: ReadonlyMap<HunkLine, string>,
): string {
  const { pair, texts, hunks } = patch;
  const { before, after } = pair;
  const { binary } = texts;
  if (pair.status === 'U') return `* Unmerged path ${shownPath(style, pair.path)}\n`;
  if ((after ?? before)?.mode === Mode.gitlink && (style.submodule ?? 'short') !== 'short') {
    const prefixes = [`${style.prefixes[0]}${pair.path}/`, `${style.prefixes[1]}${pair.path}/`] as const;
    return submoduleText(style, pair, (inner, pairs) =>
      patchText({ ...style, prefixes }, differ.within(inner), pairs),
    );
  }

  const [from, to] = [oldPathOf(pair), pair.path].map((path, side) =>
    style.cli.quote(style.prefixes[side] + shownPath(style, path).replace(/^\//, '')),
  );
  const oldLabel = before ? from : '/dev/null';
  const newLabel = after ? to : '/dev/null';
  const notes = headerNotes(style, pair);
  const header = metaLines(style, [`diff --git ${from} ${to}`, ...notes, ...indexLine(style, pair, binary)]);
  const bare = notes.length > 0 ? header : '';

  if (!after && style.irreversibleDelete) return header;
  if (binary) {
    if (before?.oid === after?.oid) return bare;
    if (style.binary) return header + binaryPatch(texts);
    return `${header}Binary files ${oldLabel} and ${newLabel} differ\n`;
  }
  if (hunks.length === 0) return bare;
  // A tab tells `patch` where a name with spaces ends.
  const label = (text: string): string =>
    metaLines(style, [text]).replace(/\n$/, text.includes(' ', 4) ? '\t\n' : '\n');
  const labels = label(`--- ${oldLabel}`) + label(`+++ ${newLabel}`);
  return (
    header +
    labels +
    (style.words ? wordsText(style, differ, pair, hunks) : hunksText(style, differ, patch, moved))
  );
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
