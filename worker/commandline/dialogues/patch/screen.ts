import type { PatchMode } from '../../../checkout/hunks/mode.ts';
import type { FilePatch, PatchHunk } from '../../../checkout/hunks/patch.ts';
import { defined } from '../../../primitives/errors.ts';
import { commentCharOf } from '../../../repository/commits/message.ts';
import { ZERO_OID } from '../../../repository/objects/oid.ts';
import { formatMode } from '../../../repository/objects/tree.ts';
import type { Cli } from '../../cli.ts';
import { wantsColor } from '../../output/color.ts';
import { diffPalette, type Palette } from '../../output/diff/format.ts';
import { colorOfKind, hunkHeader, paintedLine } from '../../output/diff/hunk-text.ts';
import { interactivePainter, type MenuSlot } from '../menu.ts';

/**
 * Prints and reads for the dialogue of `-p`. All that it needs from the repository is read in the constructor.
 */
export class PatchScreen {
  readonly commentChar: string;
  private readonly palette: Palette;
  private readonly plain: Palette;
  private readonly paint: (slot: MenuSlot, text: string) => string;
  private readonly headers: ReadonlyMap<FilePatch, string[]>;

  constructor(
    private readonly cli: Cli,
    mode: PatchMode,
    files: readonly FilePatch[],
  ) {
    this.paint = interactivePainter(cli);
    this.palette = diffPalette(cli, wantsColor(cli, 'diff'));
    this.plain = diffPalette(cli, false);
    this.commentChar = commentCharOf(cli.config);
    this.headers = new Map(files.map((file) => [file, headerLines(cli, mode, file)]));
  }

  showHeader(file: FilePatch): void {
    this.cli.write(
      metaText(this.palette, defined(this.headers.get(file)).slice(0, file.after ? undefined : 1)),
    );
  }

  showHunk(file: FilePatch, hunk: PatchHunk): void {
    this.cli.write(this.textOf(file, hunk, this.palette));
  }

  /** Prints hunks that could not be applied, so that they are at least on record. */
  showPatch(file: FilePatch, hunks: readonly PatchHunk[]): void {
    this.showHeader(file);
    for (const hunk of hunks) this.showHunk(file, hunk);
  }

  textOf(file: FilePatch, hunk: PatchHunk, palette = this.plain): string {
    const [from, to] = [file.before, file.after].map((side) => side && formatMode(side.mode));
    if (hunk.kind === 'mode') return metaText(palette, [`old mode ${from}`, `new mode ${to}`]);
    // Git counts what the header says of a deletion as part of its hunk.
    const notes = hunk.kind === 'deletion' ? defined(this.headers.get(file)).slice(1) : [];
    return metaText(palette, notes) + hunkText(palette, hunk);
  }

  say(slot: MenuSlot, line: string): void {
    this.cli.out(this.paint(slot, line));
  }

  error(line: string): void {
    this.cli.err(this.paint('error', line));
  }

  /** The answer, trimmed. Undefined at the end of input. */
  async ask(prompt: string, slot?: MenuSlot): Promise<string | undefined> {
    this.cli.write(slot ? this.paint(slot, prompt) : prompt);
    return (await this.cli.terminal.readLine())?.trim();
  }

  /** Asks until the answer is yes or no. The end of input is no. */
  async confirm(prompt: string): Promise<boolean> {
    for (;;) {
      const answer = (await this.ask(prompt, 'prompt')) ?? 'n';
      if (/^[yn]/i.test(answer)) return /^y/i.test(answer);
    }
  }
}

function metaText({ meta, reset }: Palette, lines: readonly string[]): string {
  return lines.map((line) => `${meta}${line}${reset}\n`).join('');
}

function hunkText(palette: Palette, hunk: PatchHunk): string {
  if (hunk.lines.length === 0) return '';
  const lines = hunk.lines.map(({ kind, text }) => {
    const line = paintedLine(palette, colorOfKind(palette, kind), kind + text.replace(/\n$/, ''));
    return text.endsWith('\n')
      ? line
      : line + paintedLine(palette, palette.context, '\\ No newline at end of file');
  });
  return hunkHeader(palette, hunk) + lines.join('');
}

/** A patch's header, but for the change of mode, which is a hunk here. */
function headerLines(cli: Cli, { action }: PatchMode, { path, before, after, hunks }: FilePatch): string[] {
  const [from, to] = (action === 'apply' ? ['b', 'a'] : ['a', 'b']).map((side) =>
    cli.quote(`${side}/${path}`),
  );
  const lines = [`diff --git ${from} ${to}`];
  if (before === undefined) lines.push(`new file mode ${formatMode(defined(after).mode)}`);
  else if (after === undefined) lines.push(`deleted file mode ${formatMode(before.mode)}`);
  if (before?.oid !== after?.oid) {
    const ids = [before, after].map((side) => cli.repo.abbreviate(side?.oid ?? ZERO_OID)).join('..');
    lines.push(`index ${ids}${before && before.mode === after?.mode ? ` ${formatMode(before.mode)}` : ''}`);
  }
  if (hunks.every((hunk) => hunk.lines.length === 0)) return lines;
  const tab = path.includes(' ') ? '\t' : '';
  return [...lines, `--- ${before ? from + tab : '/dev/null'}`, `+++ ${after ? to + tab : '/dev/null'}`];
}
