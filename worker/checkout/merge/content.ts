import { unshared } from '../../primitives/bytes.ts';
import type { Libgit2 } from '../../libgit2/libgit2.ts';
import type { MergedText, TextMerge, ThreeSides } from '../../libgit2/merge-text.ts';
import { defined, fatal } from '../../primitives/errors.ts';
import { singleQuoted } from '../../primitives/shell-words.ts';
import { workTreeAttributes, type Attributes } from '../../repository/rules/attributes.ts';
import { Converter } from '../../repository/convert/convert.ts';
import { Index } from '../../repository/index/index.ts';
import { programDirectory, runProgram } from '../../repository/programs/programs.ts';
import type { Repository } from '../../repository/repository.ts';
import { removeRecursively } from '../../storage/files.ts';
import { conflictStyleOf, type MergeSettings } from './settings.ts';

const USUAL_MARKER_SIZE = 7;

/** Merges the contents of files, each by the driver that its `merge` attribute names. */
export class ContentMerger {
  private readonly attributes: Attributes;

  constructor(
    private readonly repo: Repository,
    private readonly libgit2: Libgit2 | undefined,
    private readonly settings: Omit<MergeSettings, 'labels'>,
  ) {
    this.attributes = workTreeAttributes(repo, new Index());
  }

  /** Merges one file. `nested` lengthens the markers, for a result that may end up between other markers. */
  async merge(
    path: string,
    contents: ThreeSides<Uint8Array>,
    labels: ThreeSides<string>,
    nested = false,
  ): Promise<MergedText> {
    const { config } = this.repo;
    const { algorithm = 'histogram', ignoreWhitespace, conflictStyle, depth = 0 } = this.settings;
    const size = Number.parseInt(String(this.attributes.of(path).get('conflict-marker-size')));
    // Markers grow with each level of nesting, so that inner ones can be told from outer ones.
    const extraSize = 2 * depth + (nested ? 1 : 0);
    const markerSize = (size > 0 ? size : USUAL_MARKER_SIZE) + extraSize;
    const merge: TextMerge = {
      ...this.normalised(path, contents),
      labels,
      algorithm,
      ignoreWhitespace,
      style: conflictStyle ?? conflictStyleOf(config),
      markerSize,
      favor: depth > 0 ? undefined : this.settings.favor,
    };
    const driver = this.driverOf(path);
    const texts = { base: unshared(merge.base), ours: unshared(merge.ours), theirs: unshared(merge.theirs) };
    const input = { path, ...texts, labels, markerSize };
    const merged = await this.repo.invocation.callbacks?.merge(driver, input, programDirectory(this.repo));
    if (merged !== undefined) return { ...merged, binary: false };
    const command = config.text(`merge.${driver}.driver`);
    if (command !== undefined) return this.runDriver(driver, command, path, merge);
    if (config.text(`merge.${driver}.name`) !== undefined)
      throw fatal('invalid-config', `custom merge driver ${driver} lacks command line.`);
    if (driver === 'binary') return this.chooseWhole(merge);
    const [text] = defined(this.libgit2).mergeTexts([
      driver === 'union' ? { ...merge, favor: 'union' } : merge,
    ]);
    return text && !text.binary ? text : this.chooseWhole(merge);
  }

  private normalised(path: string, contents: ThreeSides<Uint8Array>): ThreeSides<Uint8Array> {
    if (!(this.settings.renormalize ?? this.repo.config.bool('merge.renormalize'))) return contents;
    const converter = new Converter(this.repo, this.attributes);
    const normalise = (bytes: Uint8Array): Uint8Array => converter.toRepository(path, bytes);
    return {
      base: normalise(contents.base),
      ours: normalise(contents.ours),
      theirs: normalise(contents.theirs),
    };
  }

  private driverOf(path: string): string {
    const { config } = this.repo;
    const value = this.attributes.of(path).get('merge') ?? config.text('merge.default') ?? true;
    if (typeof value === 'boolean') return value ? 'text' : 'binary';
    if (!this.settings.depth) return value;
    return config.text(`merge.${value}.recursive`) ?? value;
  }

  /**
   * A binary file cannot be merged, so one version is taken whole. It is a conflict unless a side is favoured.
   */
  private chooseWhole(merge: TextMerge): MergedText {
    if (this.settings.depth) return { bytes: merge.base, conflicted: false, binary: true };
    return {
      bytes: merge.favor === 'theirs' ? merge.theirs : merge.ours,
      conflicted: !merge.favor,
      binary: true,
    };
  }

  private async runDriver(
    name: string,
    command: string,
    path: string,
    merge: TextMerge,
  ): Promise<MergedText> {
    const { volume, gitDir, invocation } = this.repo;
    const fileOf = (side: string): string => this.repo.displayPath(`${gitDir}/merge-file-${side}`);
    const words: Record<string, string> = {
      O: singleQuoted(fileOf('base')),
      A: singleQuoted(fileOf('ours')),
      B: singleQuoted(fileOf('theirs')),
      L: String(merge.markerSize),
      P: singleQuoted(path),
      '%': '%',
    };
    const sides = ['base', 'ours', 'theirs'] as const;
    try {
      for (const side of sides) volume.writeFile(`${gitDir}/merge-file-${side}`, merge[side].slice());
      const line = command.replace(/%(.)/g, (whole, letter: string) => words[letter] ?? whole);
      const result = await runProgram(this.repo, line, [], { shell: true, output: 'terminal' });
      if (result === undefined) {
        invocation.warn(`the merge driver '${name}' was not run for ${path}, as no program can start here`);
        return { bytes: merge.ours, conflicted: true, binary: false };
      }
      const bytes = volume.readFile(`${gitDir}/merge-file-ours`);
      if (bytes === undefined) throw fatal('program-failed', `failed to execute internal merge of ${path}`);
      return { bytes, conflicted: result.exitCode !== 0, binary: false };
    } finally {
      for (const side of sides) removeRecursively(volume, `${gitDir}/merge-file-${side}`);
    }
  }
}
