import type { Scratch } from './scratch.ts';

export interface TextPair {
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

export type DiffAlgorithm = 'myers' | 'minimal' | 'patience' | 'histogram';
/** As in `--ignore-all-space`, `--ignore-space-change`, `--ignore-space-at-eol` and `--ignore-cr-at-eol`. */
export type IgnoredWhitespace = 'all' | 'change' | 'at-eol' | 'cr-at-eol';

/** How lines are matched up. */
export interface LineMatching {
  /** `myers` by default. */
  readonly algorithm?: DiffAlgorithm;
  readonly ignoreWhitespace?: IgnoredWhitespace;
}

export interface EditOptions extends LineMatching {
  /** Whether to slide changes to where they read best. On by default, as in git. */
  readonly indentHeuristic?: boolean;
}

/** A run of old lines that gives way to a run of new ones. Either may be empty. Lines count from 0. */
export interface Edit {
  readonly oldStart: number;
  readonly oldCount: number;
  readonly newStart: number;
  readonly newCount: number;
}

const ALGORITHMS: Record<DiffAlgorithm, number> = {
  myers: 0,
  minimal: 1,
  patience: 1 << 14,
  histogram: 1 << 15,
};
const WHITESPACE: Record<IgnoredWhitespace, number> = { all: 2, change: 4, 'at-eol': 8, 'cr-at-eol': 16 };
const INDENT_HEURISTIC = 1 << 23;
const PARAMETERS_BYTES = 20;
/** An `xdfenv_t` is two of these. */
const PREPARED_FILE_BYTES = 68;

export function xdiffFlags({ algorithm = 'myers', ignoreWhitespace }: LineMatching): number {
  return ALGORITHMS[algorithm] | (ignoreWhitespace ? WHITESPACE[ignoreWhitespace] : 0);
}

/** The edits that turn one text into another, in order. */
export function findEdits(scratch: Scratch, { before, after }: TextPair, options: EditOptions): Edit[] {
  const { instance } = scratch;
  const { c } = instance;
  const flags = xdiffFlags(options) | (options.indentHeuristic === false ? 0 : INDENT_HEURISTIC);
  return scratch.run(undefined, () => {
    const file = (bytes: Uint8Array): number => instance.struct(8, instance.put(bytes), bytes.length);
    const olds = instance.struct(2 * PREPARED_FILE_BYTES);
    const news = olds + PREPARED_FILE_BYTES;
    instance.check(c.xdl_do_diff(file(before), file(after), instance.struct(PARAMETERS_BYTES, flags), olds));
    instance.check(c.xdl_change_compact(olds, news, flags));
    instance.check(c.xdl_change_compact(news, olds, flags));

    const edits: Edit[] = [];
    for (let at = instance.create((out) => c.xdl_build_script(olds, out)); at !== 0; at = instance.word(at)) {
      edits.push({
        oldStart: instance.word(at + 4),
        newStart: instance.word(at + 8),
        oldCount: instance.word(at + 12),
        newCount: instance.word(at + 16),
      });
    }
    return edits;
  });
}
