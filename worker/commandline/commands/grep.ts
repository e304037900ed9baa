import { search } from '../../commands/grep.ts';
import type { PatternKind, SearchOptions } from '../../commands/grep/options.ts';
import { checkNotPath, checkPath } from '../../history/revisions/or-paths.ts';
import { resolveRevision } from '../../history/revisions/revisions.ts';
import { fatal } from '../../primitives/errors.ts';
import { decodeText } from '../../primitives/text.ts';
import type { Config } from '../../repository/config/config.ts';
import type { Repository } from '../../repository/repository.ts';
import { beginLongRead } from '../../repository/long-read.ts';
import type { Cli } from '../cli.ts';
import { exclusive } from '../exclusions.ts';
import { defineCommand, type Line, type Word } from '../table.ts';
import { parseExpression, type Token } from './grep/expression.ts';
import { options } from './grep/options.ts';
import { GrepPrinter } from './grep/printer.ts';

type GrepLine = Line<typeof options>;

export const command = defineCommand({
  summary: 'Print the lines that match a pattern.',
  usage: ['[<options>] [-e] <pattern> [<revision>...] [[--] <path>...]'],
  options,
  needs: 'repository',
  exclusions: [exclusive(['--untracked', '--cached'])],
  digits: 'context',
  completes: ['revision', 'path'],
  async run(line, cli) {
    const given = line.options;
    const { tokens, rest } = await readPatterns(cli, line.words);
    const scope = readOperands(cli.repo, rest, !given.untracked);
    if (given.cached && scope.revisions.length > 0)
      throw fatal('invalid-argument', 'both --cached and trees are given');
    if (given.excludeStandard !== undefined && !given.untracked)
      throw fatal('invalid-argument', '--[no-]exclude-standard cannot be used for tracked contents');

    const request: SearchOptions = {
      ...scope,
      ...readContext(line),
      staged: given.cached,
      untracked: given.untracked && (given.excludeStandard === false ? 'all' : true),
      maxDepth: given.recursive === false ? 0 : given.maxDepth,
      kind: given.kind ?? configuredKind(cli.config),
      ignoreCase: given.ignoreCase,
      wholeWords: given.wordRegexp,
      invert: given.invertMatch,
      allMatch: given.allMatch,
      showFunction: given.showFunction,
      functionContext: given.functionContext,
      binary: given.binary,
      report: reportOf(line),
      maxCount: given.maxCount,
      limit: given.quiet ? 1 : undefined,
    };
    if (given.maxCount === 0) return 1;
    const pacer = await beginLongRead(cli.invocation);
    const { files } = await search(cli.repo, parseExpression(tokens), request);
    const printer = new GrepPrinter(cli, given, request);
    if (!given.quiet) await pacer.each(files, (file) => printer.print(file));
    return files.length > 0 ? 0 : 1;
  },
});

/** Takes the patterns and their operators out of a line. In `rest`, undefined stands for `--`. */
async function readPatterns(
  cli: Cli,
  words: readonly Word[],
): Promise<{ tokens: Token[]; rest: (string | undefined)[] }> {
  const tokens: Token[] = [];
  const rest: (string | undefined)[] = [];
  for (const word of words) {
    if (word.kind === 'dashes') {
      rest.push(undefined);
    } else if (word.kind === 'operand') {
      if (rest.length === 0 && (word.text === '(' || word.text === ')')) tokens.push(word.text);
      else rest.push(word.text);
    } else if (word.key === 'and' || word.key === 'not') {
      tokens.push(`--${word.key}`);
    } else if (word.key === 'pattern' && word.value !== undefined) {
      tokens.push({ pattern: word.value });
    } else if (word.key === 'file' && word.value !== undefined) {
      const patterns = decodeText(await cli.readArgumentFile(word.value)).split(/\r?\n/);
      for (const pattern of patterns) if (pattern !== '') tokens.push({ pattern });
    }
  }
  if (tokens.length > 0) return { tokens, rest };

  // `--` may stand before a pattern that starts with a dash, and again before the paths.
  const isBehindDashes = rest[0] === undefined;
  const [pattern, ...others] = isBehindDashes ? rest.slice(1) : rest;
  if (pattern === undefined) throw fatal('invalid-argument', 'no pattern given');
  if (isBehindDashes && others.includes('--')) others[others.indexOf('--')] = undefined;
  return { tokens: [{ pattern }], rest: others };
}

function readOperands(
  repo: Repository,
  rest: readonly (string | undefined)[],
  allowsRevisions: boolean,
): { revisions: string[]; paths: string[] } {
  const words = rest.filter((word) => word !== undefined);
  const dashes = rest.indexOf(undefined);
  if (dashes > 0 && !allowsRevisions)
    throw fatal('invalid-argument', '--no-index or --untracked cannot be used with revs');
  if (dashes >= 0) return { revisions: words.slice(0, dashes), paths: words.slice(dashes) };

  const firstPath = words.findIndex((word) => !allowsRevisions || resolveRevision(repo, word) === undefined);
  const revisions = firstPath < 0 ? words : words.slice(0, firstPath);
  const paths = words.slice(revisions.length);
  for (const revision of revisions) checkNotPath(repo, revision);
  for (const [at, path] of paths.entries()) checkPath(repo, path, at === 0 && allowsRevisions);
  return { revisions, paths };
}

/** Of `-A`, `-B` and `-C`, the later counts. */
function readContext({ words }: GrepLine): { before: number; after: number } {
  const context = { before: 0, after: 0 };
  for (const word of words) {
    if (word.kind !== 'option') continue;
    if (word.key === 'context' || word.key === 'beforeContext') context.before = Number(word.value ?? 0);
    if (word.key === 'context' || word.key === 'afterContext') context.after = Number(word.value ?? 0);
  }
  return context;
}

function reportOf({ options: given }: GrepLine): SearchOptions['report'] {
  if (given.filesWithoutMatch) return 'files-without';
  if (given.filesWithMatches || given.quiet) return 'files';
  return given.count ? 'counts' : 'lines';
}

function configuredKind(config: Config): PatternKind {
  const setting = config.text('grep.patternType') ?? 'default';
  if (setting === 'default') return config.bool('grep.extendedRegexp') ? 'extended' : 'basic';
  const kind = options.kind.choices.find((known) => known === setting);
  if (kind === undefined) throw fatal('invalid-config', `bad grep.patterntype argument: ${setting}`);
  return kind;
}
