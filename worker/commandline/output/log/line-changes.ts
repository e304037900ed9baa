import type { LineChange } from '../../../commands/log/line-history.ts';
import { oldPathOf } from '../../../diff/pairs.ts';
import type { DiffStyle } from '../diff/format.ts';
import { colorOfKind } from '../diff/hunk-text.ts';
import { metaLines } from '../diff/patch.ts';

/** The patch of `git log -L`, which is plainer than any other. */
export function lineChangeText(style: DiffStyle, { pair, hunks }: LineChange): string {
  const { palette } = style;
  const from = `a/${oldPathOf(pair)}`;
  let out = metaLines(style, [
    `diff --git ${from} b/${pair.path}`,
    `--- ${pair.before ? from : '/dev/null'}`,
    `+++ b/${pair.path}`,
  ]);
  for (const { oldStart, oldCount, newStart, newCount, lines } of hunks) {
    out += `${palette.frag}@@ -${oldStart},${oldCount} +${newStart},${newCount} @@${palette.reset}\n`;
    for (const { kind, text } of lines) {
      out += `${colorOfKind(palette, kind)}${kind}${text.replace(/\n$/, '')}${palette.reset}\n`;
      if (!text.endsWith('\n')) out += '\\ No newline at end of file\n';
    }
  }
  return out;
}
