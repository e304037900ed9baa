import { headTips, reflogTips, tipsOf } from '../../../history/revisions/tips.ts';
import { fatal } from '../../../primitives/errors.ts';
import { decodeText, splitLines } from '../../../primitives/text.ts';
import { mergeBases } from '../../../history/ancestry.ts';
import { parsePathspec } from '../../../repository/pathspec/pathspec.ts';
import { refsByGlob } from '../../../history/refs/selection.ts';
import type { Repository } from '../../../repository/repository.ts';
import { checkNotPath, checkPath } from '../../../history/revisions/or-paths.ts';
import type { RangeEnd } from '../../../history/range.ts';
import { resolveCommit } from '../../../history/revisions/revisions.ts';
import { wildmatch } from '../../../primitives/patterns/wildmatch.ts';
import type { Cli } from '../../cli.ts';
import type { Line } from '../../table.ts';

/** A line's revisions and paths. */
export interface Operands {
  readonly tips: readonly RangeEnd[];
  readonly paths: readonly string[];
  /** Whether the line chose any revisions, even if they come to nothing. */
  readonly hasRevisions: boolean;
}

/** Tells revisions from paths, and applies `--all`, `--not` and the like in their order. */
export async function readOperands(
  cli: Cli,
  line: Pick<Line, 'words' | 'given' | 'dashes'>,
  readsStdin = true,
): Promise<Operands> {
  const { repo } = cli;
  const isSet = (key: string): boolean =>
    line.words.some((it) => it.kind === 'option' && it.key === key && it.form === 'set');
  const input = readsStdin && isSet('stdin') ? splitLines(decodeText(await cli.stdin())) : [];
  const reader = new Reader(repo, line.dashes !== undefined, isSet('ignoreMissing'), isSet('singleWorktree'));
  let operandCount = 0;
  for (const word of line.words) {
    if (word.kind === 'option' && reader.paths.length > 0 && !isSet('stdin')) throw lateOption(line.given);
    if (word.kind === 'operand' && operandCount++ >= (line.dashes ?? Infinity)) reader.paths.push(word.text);
    else if (word.kind === 'operand') reader.operand(word.text);
    else if (word.kind === 'option' && word.key === 'stdin') reader.lines(input.splice(0));
    else if (word.kind === 'option' && word.form === 'set') reader.option(word.key, word.value ?? '');
  }
  return isSet('merge') ? conflictRange(repo, reader) : reader;
}

class Reader implements Operands {
  readonly tips: RangeEnd[] = [];
  readonly paths: string[] = [];
  hasRevisions = false;
  private negated = false;
  private exclusions: string[] = [];

  constructor(
    private readonly repo: Repository,
    private readonly hasDashes: boolean,
    private readonly ignoresMissing: boolean,
    private readonly singleWorktree: boolean,
  ) {}

  operand(word: string): void {
    const isPastRevisions = !this.hasDashes && this.paths.length > 0;
    const tips = isPastRevisions ? undefined : this.resolve(word);
    if (tips !== undefined) {
      if (!this.hasDashes) checkNotPath(this.repo, word.replace(/^\^/, ''));
      return this.add(tips, this.negated);
    }
    if (this.hasDashes || (word.startsWith('^') && !isPastRevisions)) throw badRevision(word);
    checkPath(this.repo, word, !isPastRevisions);
    this.paths.push(word);
  }

  /** Revisions up to an empty line, or up to `--` and then paths. */
  lines(lines: readonly string[]): void {
    for (const [at, line] of lines.entries()) {
      if (line === '--') this.paths.push(...lines.slice(at + 1));
      if (line === '' || line === '--') return;
      if (line.startsWith('-')) throw fatal('invalid-argument', 'options not supported in --stdin mode');
      const tips = this.resolve(line);
      if (tips === undefined) throw badRevision(line);
      this.add(tips, false);
    }
  }

  option(key: string, value: string): void {
    const { repo } = this;
    if (key === 'not') this.negated = !this.negated;
    else if (key === 'exclude') this.exclusions.push(value);
    else if (key === 'reflog') this.add(reflogTips(repo), this.negated);
    else if (key === 'all' || key === 'branches' || key === 'tags' || key === 'remotes' || key === 'glob') {
      const refs = refsByGlob(repo, key, value, this.exclusions).map(({ name, oid }) => ({
        name,
        oid,
        excluded: false,
      }));
      const heads = key === 'all' ? headTips(repo, this.singleWorktree) : [];
      const kept = heads.filter(({ name = '' }) => !this.exclusions.some((glob) => wildmatch(glob, name)));
      this.add([...refs, ...kept], this.negated);
      this.exclusions = [];
    }
  }

  private resolve(word: string): RangeEnd[] | undefined {
    return tipsOf(this.repo, word, this.ignoresMissing);
  }

  private add(tips: readonly RangeEnd[], negated: boolean): void {
    this.hasRevisions = true;
    for (const tip of tips) this.tips.push({ ...tip, excluded: tip.excluded !== negated });
  }
}

function lateOption(given: Line['given']): Error {
  const name = [...given].at(-1)?.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return fatal('invalid-argument', `option '--${name}' must come before non-option arguments`);
}

function badRevision(word: string): Error {
  return fatal('unknown-revision', `bad revision '${word}'`);
}

/** `--merge` is `HEAD...MERGE_HEAD`, for the paths that are unmerged. */
function conflictRange(repo: Repository, { tips, paths }: Operands): Operands {
  const [ours = '', theirs = ''] = ['HEAD', 'MERGE_HEAD'].map((name) => {
    const oid = resolveCommit(repo, name);
    if (oid === undefined) throw fatal('no-operation-in-progress', `--merge without ${name}?`);
    return oid;
  });
  const pathspec = parsePathspec(repo, paths);
  return {
    hasRevisions: true,
    tips: [
      ...tips,
      { oid: ours, name: 'HEAD', excluded: false, side: 'left' },
      { oid: theirs, name: 'MERGE_HEAD', excluded: false },
      ...mergeBases(repo, ours, theirs).map((oid) => ({ oid, name: undefined, excluded: true })),
    ],
    paths: repo
      .readIndex()
      .unmergedPaths()
      .filter((path) => pathspec.matches(path))
      .map((path) => `:(top,literal)${path}`),
  };
}
