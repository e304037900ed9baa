import type { DiffAlgorithm, Edit, TextPair } from '../libgit2/diff.ts';
import { linesOf, toHunks, type Hunk } from '../libgit2/hunks.ts';
import { loadLibgit2, type DiffOptions, type Libgit2 } from '../libgit2/libgit2.ts';
import { equalBytes } from '../primitives/bytes.ts';
import { defined, fatal } from '../primitives/errors.ts';
import type { Config } from '../repository/config.ts';
import { Contents, type Place } from './contents.ts';
import { headingRule } from './drivers.ts';
import type { FilePair } from './pairs.ts';

export interface TextOptions extends Omit<DiffOptions, 'heading'> {
  /** Takes binary files for text. */
  readonly text?: boolean;
}

/** What the two sides of a pair hold. */
export interface PairTexts extends TextPair {
  readonly binary: boolean;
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
    const needed = pairs?.some(
      ({ before, after }) => before && after && (before.oid !== after.oid || after.dirt),
    );
    if (needed ?? true) this.libgit2 ??= await loadLibgit2(this.contents.invocation);
  }

  textsOf(pair: Pick<FilePair, 'before' | 'after'>): PairTexts {
    const { contents } = this;
    const [before, after] = [contents.bytesOf(pair.before), contents.bytesOf(pair.after)];
    return {
      before,
      after,
      binary: contents.isBinary(pair.before, before) || contents.isBinary(pair.after, after),
    };
  }

  edits(texts: TextPair, options: TextOptions = this.options): Edit[] {
    if (equalBytes(texts.before, texts.after)) return [];
    if (texts.before.length === 0 || texts.after.length === 0) return [wholeEdit(texts)];
    return defined(this.libgit2).edits(texts, options);
  }

  hunks(pair: FilePair, texts: TextPair): Hunk[] {
    const heading = headingRule(this.contents, pair.before) ?? headingRule(this.contents, pair.after);
    return toHunks(texts, isRewrite(pair) ? [wholeEdit(texts)] : this.edits(texts), {
      ...this.options,
      heading,
    });
  }

  /** How many lines a patch would add and remove. */
  count(pair: FilePair, texts: TextPair): { added: number; removed: number } {
    if (this.options.ignoreBlankLines) {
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
