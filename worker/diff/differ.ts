import type { DiffAlgorithm, Edit, TextPair } from '../libgit2/diff.ts';
import { linesOf, toHunks, type Hunk } from '../libgit2/hunks.ts';
import { loadLibgit2, type DiffOptions, type Libgit2 } from '../libgit2/libgit2.ts';
import { equalBytes } from '../primitives/bytes.ts';
import { defined, fatal } from '../primitives/errors.ts';
import type { Config } from '../repository/config/config.ts';
import { withoutCommonEnd } from './common-end.ts';
import { Contents, type Place } from './contents.ts';
import { headingRule } from './drivers.ts';
import { expectPairs } from './expected.ts';
import { wholeFunctions } from './function-context.ts';
import type { FilePair } from './pairs.ts';

export interface TextOptions extends Omit<DiffOptions, 'heading'> {
  /** Takes binary files for text. */
  readonly text?: boolean;
  /** Shows files through the programs of their drivers. */
  readonly textconv?: boolean;
  /** Shows the whole function around each change. */
  readonly functionContext?: boolean;
  /**
   * Pairs lines as git does where it wants no context. The typed diffs never do, so that lines which were listed with
   * one amount of context can be staged with any other.
   */
  readonly skipsCommonEnd?: boolean;
}

/** What the two sides of a pair hold. */
export interface PairTexts extends TextPair {
  readonly binary: boolean;
}

/** A pair with its texts compared. A binary one has no hunks. */
export interface FilePatch {
  readonly pair: FilePair;
  readonly texts: PairTexts;
  readonly hunks: readonly Hunk[];
}

const ALGORITHMS: readonly DiffAlgorithm[] = ['myers', 'minimal', 'patience', 'histogram'];

export function parseAlgorithm(name: string): DiffAlgorithm | undefined {
  return name.toLowerCase() === 'default' ? 'myers' : ALGORITHMS.find((it) => it === name.toLowerCase());
}

/** What the config says of how texts are compared. The plumbing does not ask. */
export function configuredText(config: Config): TextOptions {
  const name = config.text('diff.algorithm') ?? 'myers';
  const algorithm = parseAlgorithm(name);
  if (algorithm === undefined)
    throw fatal('invalid-config', `unknown value for config 'diff.algorithm': ${name}`);
  return {
    algorithm,
    context: config.int('diff.context') ?? 3,
    interHunkContext: config.int('diff.interHunkContext') ?? 0,
    textconv: true,
    indentHeuristic: config.bool('diff.indentHeuristic') ?? true,
  };
}

/** Compares the texts of pairs, line by line. Call `prepare` first. */
export class Differ {
  readonly contents: Contents;
  private libgit2: Libgit2 | undefined;

  constructor(
    place: Place,
    readonly options: TextOptions,
  ) {
    this.contents = new Contents(place);
  }

  /** Loads libgit2, unless the pairs are known and none of them has two texts. Print nothing before it. */
  async prepare(pairs?: readonly FilePair[]): Promise<void> {
    if (pairs) expectPairs(this.contents.repo, pairs);
    const needed = pairs?.some(
      ({ before, after }) => before && after && (before.oid !== after.oid || after.dirt),
    );
    if (needed ?? true) this.libgit2 ??= await loadLibgit2(this.contents.invocation);
  }

  /** The same, as far as it is prepared, for a submodule. */
  within(place: Place): Differ {
    const inner = new Differ(place, this.options);
    inner.libgit2 = this.libgit2;
    return inner;
  }

  textsOf(pair: Pick<FilePair, 'before' | 'after'>): PairTexts {
    const { contents } = this;
    const before = contents.bytesOf(pair.before);
    const after = contents.bytesOf(pair.after);
    return {
      before,
      after,
      binary: contents.isBinary(pair.before, before) || contents.isBinary(pair.after, after),
    };
  }

  /** The texts that a patch shows, which a program may have converted. */
  shownTextsOf(pair: Pick<FilePair, 'before' | 'after'>): PairTexts {
    const { contents } = this;
    const texts = this.textsOf(pair);
    if (!this.options.textconv) return texts;
    const before = contents.converted(pair.before);
    const after = contents.converted(pair.after);
    const binary =
      (!before && contents.isBinary(pair.before, texts.before)) ||
      (!after && contents.isBinary(pair.after, texts.after));
    return { before: before ?? texts.before, after: after ?? texts.after, binary };
  }

  edits(texts: TextPair, options: TextOptions = this.options): Edit[] {
    if (equalBytes(texts.before, texts.after)) return [];
    const compared = options.skipsCommonEnd ? withoutCommonEnd(texts) : texts;
    if (compared.before.length === 0 || compared.after.length === 0) return [wholeEdit(compared)];
    return defined(this.libgit2).edits(compared, options);
  }

  patchOf(pair: FilePair): FilePatch {
    const shown = this.shownTextsOf(pair);
    const texts = { ...shown, binary: shown.binary && !this.options.text };
    return { pair, texts, hunks: texts.binary || pair.status === 'U' ? [] : this.hunks(pair, texts) };
  }

  private hunks(pair: FilePair, texts: TextPair): Hunk[] {
    const heading = headingRule(this.contents, pair.before) ?? headingRule(this.contents, pair.after);
    const edits = isRewrite(pair) ? [wholeEdit(texts)] : this.edits(texts);
    return (this.options.functionContext ? wholeFunctions : toHunks)(texts, edits, {
      ...this.options,
      heading,
    });
  }

  /** How many lines a patch would add and remove. */
  count(pair: FilePair, texts: TextPair): { added: number; removed: number } {
    if (this.options.ignoreBlankLines || this.options.ignoreLines) {
      const lines = this.hunks(pair, texts).flatMap((hunk) => hunk.lines);
      const counted = (wanted: string): number => lines.filter(({ kind }) => kind === wanted).length;
      return { added: counted('+'), removed: counted('-') };
    }
    const edits = isRewrite(pair) ? [wholeEdit(texts)] : this.edits(texts);
    return {
      added: edits.reduce((sum, edit) => sum + edit.newCount, 0),
      removed: edits.reduce((sum, edit) => sum + edit.oldCount, 0),
    };
  }
}

export function isRewrite({ status, score = 0 }: FilePair): boolean {
  return status === 'M' && score > 0;
}

function wholeEdit({ before, after }: TextPair): Edit {
  return { oldStart: 0, oldCount: linesOf(before).length, newStart: 0, newCount: linesOf(after).length };
}
