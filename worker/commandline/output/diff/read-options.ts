import type { CompareOptions } from '../../../diff/compare.ts';
import { parseAlgorithm, type TextOptions } from '../../../diff/differ.ts';
import type { Pickaxe } from '../../../diff/pickaxe.ts';
import { parseSimilarity, configuredDetection } from '../../../diff/renames.ts';
import type { Selection } from '../../../diff/select.ts';
import { fatal, usageError } from '../../../primitives/errors.ts';
import { resolvePath } from '../../../primitives/path.ts';
import { splitLines } from '../../../primitives/text.ts';
import { displayWidth } from '../../../primitives/width.ts';
import { literalRegex, posixRegex } from '../../../primitives/patterns/posix-regex.ts';
import { resolveRevision } from '../../../history/revisions/revisions.ts';
import { parseSubmoduleIgnore } from '../../../repository/work-tree/submodules.ts';
import { readText } from '../../../storage/files.ts';
import type { Cli } from '../../cli.ts';
import { abbreviationLength } from '../../options/abbrev.ts';
import { wantsColor } from '../color.ts';
import type { DiffFormat } from './format.ts';
import type { DiffValues } from './options.ts';

/** What a line's diff options ask for. */
export interface DiffRequest {
  readonly compare: CompareOptions;
  readonly selection: Selection;
  readonly format: DiffFormat;
  /** Whether the format prints anything. */
  readonly prints: boolean;
}

export interface DiffDefaults {
  /** What is printed if the line names no format. By default nothing. */
  readonly output?: Pick<DiffFormat, 'patch' | 'stat' | 'summary' | 'list'> | undefined;
  readonly plumbing?: boolean;
  /** Whether the pickaxe ignores case, as under `git log -i`. */
  readonly ignoreCase?: boolean | undefined;
  /** Whether the diffs are those of many commits, so that the path of `--skip-to` need not be in each. */
  readonly many?: boolean;
}

export function readDiffOptions(cli: Cli, values: DiffValues, defaults: DiffDefaults = {}): DiffRequest {
  const { plumbing = false } = defaults;
  const output = outputOf(values, defaults.output);
  const relativeTo = relativeDirectory(cli, values, plumbing);
  const wordStyle = values.wordDiff ?? (values.wordDiffRegex === undefined ? 'none' : 'plain');
  const setting = (key: string): string | undefined => (plumbing ? undefined : cli.config.get(key));
  const format: DiffFormat = {
    ...output,
    plumbing,
    relativeTo,
    nul: values.null,
    indent: displayWidth(values.linePrefix ?? ''),
    color:
      wordStyle === 'color' ||
      ((values.color !== undefined || !plumbing) && wantsColor(cli, 'diff', values.color)),
    text: textOptionsOf(values),
    statLayout: statLayoutOf(values),
    prefixes: [values.srcPrefix, values.dstPrefix],
    reversed: values.swap,
    abbrev:
      values.abbrev === undefined
        ? undefined
        : (abbreviationLength(values.abbrev) ?? cli.repoIfAny?.abbreviationLength),
    fullIndex: values.fullIndex,
    binary: values.binary,
    irreversibleDelete: values.irreversibleDelete,
    submodule: values.submodule ?? (['log', 'diff'] as const).find((it) => it === setting('diff.submodule')),
    words: wordStyle === 'none' ? undefined : { style: wordStyle, regex: values.wordDiffRegex || undefined },
    flawsIn: flawKinds(values.wsErrorHighlight ?? setting('diff.wsErrorHighlight') ?? 'new'),
    moved: {
      mode: values.colorMoved ?? setting('diff.colorMoved'),
      whitespace: values.colorMovedWs ?? setting('diff.colorMovedWS'),
    },
    indicators: {
      ' ': values.outputIndicatorContext,
      '-': values.outputIndicatorOld,
      '+': values.outputIndicatorNew,
    },
  };
  return {
    compare: {
      ignoreSubmodules:
        values.ignoreSubmodules === undefined ? undefined : parseSubmoduleIgnore(values.ignoreSubmodules),
      intendedAsEmpty: values.itaVisibleInIndex,
    },
    selection: { ...selectionOf(cli, values, defaults), within: relativeTo },
    format,
    prints: Object.keys(output).length > 0,
  };
}

function outputOf(values: DiffValues, usual: DiffDefaults['output']): DiffFormat {
  const { nameOnly, nameStatus, check, statWidth, statNameWidth, statGraphWidth, statCount } = values;
  const patch = values.patch ?? (values.unified !== undefined || values.binary || undefined);
  if (values.quiet || patch === false) return {};
  if (check) return { check };
  if (nameOnly || nameStatus) return { list: nameOnly ? 'name-only' : 'name-status' };
  const sizes = [values.stat, statWidth, statNameWidth, statGraphWidth, statCount];
  const output: DiffFormat = {
    ...(patch && { patch }),
    ...(values.raw && { list: 'raw' }),
    ...((values.compactSummary || sizes.some((size) => size !== undefined)) && { stat: true }),
    ...(values.numstat && { numstat: true }),
    ...(values.shortstat && { shortstat: true }),
    ...(values.summary && { summary: true }),
    ...(values.dirstat.length > 0 && { dirstat: values.dirstat.join(',') }),
  };
  return Object.keys(output).length > 0 ? output : (usual ?? {});
}

function statLayoutOf(values: DiffValues): DiffFormat['statLayout'] {
  const { stat = '' } = values;
  if (!/^\d*(,\d*){0,2}$/.test(stat)) throw usageError('invalid-argument', `invalid --stat value: ${stat}`);
  const [width, nameWidth, count] = stat.split(',').map(Number);
  return {
    width: values.statWidth ?? width,
    nameWidth: values.statNameWidth ?? nameWidth,
    graphWidth: values.statGraphWidth,
    count: values.statCount ?? count,
    compact: values.compactSummary,
  };
}

/** Only what the line sets, since the config fills in the rest. */
function textOptionsOf(values: DiffValues): TextOptions {
  const { unified, diffAlgorithm, ignoreMatchingLines } = values;
  const algorithm = diffAlgorithm === undefined ? undefined : parseAlgorithm(diffAlgorithm);
  if (diffAlgorithm !== undefined && algorithm === undefined)
    throw usageError(
      'invalid-argument',
      'option diff-algorithm accepts "myers", "minimal", "patience" and "histogram"',
    );
  if (unified && !/^\d+$/.test(unified))
    throw usageError('invalid-argument', '--unified expects a numerical value');
  const ignored = [
    [values.ignoreAllSpace, 'all'],
    [values.ignoreSpaceChange, 'change'],
    [values.ignoreSpaceAtEol, 'at-eol'],
    [values.ignoreCrAtEol, 'cr-at-eol'],
  ] as const;
  const ignoreLines = ignoreMatchingLines.map((source) => {
    const regex = posixRegex(source);
    if (regex === undefined) throw usageError('invalid-argument', `invalid regex given to -I: '${source}'`);
    return regex;
  });
  const options: TextOptions = {
    algorithm,
    context: unified ? Number(unified) : undefined,
    interHunkContext: values.interHunkContext,
    functionContext: values.functionContext,
    indentHeuristic: values.indentHeuristic,
    ignoreWhitespace: ignored.find(([given]) => given)?.[1],
    ignoreBlankLines: values.ignoreBlankLines,
    ignoreLines: ignoreLines.length > 0 ? ignoreLines : undefined,
    text: values.text,
    textconv: values.textconv,
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

function selectionOf(cli: Cli, values: DiffValues, defaults: DiffDefaults): Selection {
  const { similarity = '', breakRewrites, skipTo, rotateTo } = values;
  const usual = defaults.plumbing ? 'none' : (configuredDetection(cli.config) ?? 'renames');
  const copiesHarder = values.findCopiesHarder || values.copyEffort + Number(usual === 'copies') > 1;
  const detect = copiesHarder ? 'copies' : (values.detect ?? usual);
  const threshold = percentOf(similarity, `invalid argument to find-${detect}`) || undefined;
  const [changed, removed] = (breakRewrites?.split('/') ?? []).map((it) =>
    percentOf(it, 'break-rewrites expects <n>/<m> form'),
  );
  const statuses = values.diffFilter.join('');
  const [unknown] = /[^ACDMRTUXB*]/i.exec(statuses) ?? [];
  if (unknown)
    throw usageError('invalid-argument', `unknown change class '${unknown}' in --diff-filter=${statuses}`);
  const start = skipTo ?? rotateTo;
  return {
    reverse: values.swap,
    rewrites: breakRewrites === undefined ? undefined : { changed: changed || 50, removed: removed || 60 },
    renames: {
      detect,
      threshold,
      limit: values.renameLimit,
      empty: values.renameEmpty,
      onLimit: limitWarning(cli),
    },
    copiesHarder,
    pickaxe: pickaxeOf(cli, values, defaults.ignoreCase ? 'i' : ''),
    pickaxeAll: values.pickaxeAll,
    order: orderOf(
      cli,
      values.orderFile ?? (defaults.plumbing ? undefined : cli.config.get('diff.orderFile')),
    ),
    start:
      start === undefined ? undefined : { path: start, skip: skipTo !== undefined, strict: !defaults.many },
    statuses,
  };
}

export function percentOf(text: string, complaint: string): number {
  const percent = parseSimilarity(text);
  if (percent === undefined) throw usageError('invalid-argument', complaint);
  return percent;
}

/** It warns once, however many commits are compared. */
function limitWarning({ invocation }: Cli): (needed: number) => void {
  let hasWarned = false;
  return (needed) => {
    if (hasWarned) return;
    hasWarned = true;
    invocation.warn('exhaustive rename detection was skipped due to too many files.');
    invocation.warn(
      `you may want to set your diff.renameLimit variable to at least ${needed} and retry the command.`,
    );
  };
}

function pickaxeOf(cli: Cli, values: DiffValues, flags: string): Pickaxe | undefined {
  const { pickaxe, pickaxeLines, findObject } = values;
  const oids = findObject.map((name) => {
    const oid = resolveRevision(cli.repo, name);
    if (oid === undefined) throw usageError('unknown-revision', `unable to resolve '${name}'`);
    return oid;
  });
  const source = pickaxe ?? pickaxeLines;
  if (source === undefined) return oids.length > 0 ? { kind: 'object', oids } : undefined;
  const isLiteral = pickaxe !== undefined && !values.pickaxeRegex;
  const pattern = isLiteral ? literalRegex(source, flags) : posixRegex(source, { flags: `m${flags}` });
  if (pattern === undefined) throw fatal('invalid-argument', `invalid regex: ${source}`);
  return { kind: pickaxe === undefined ? 'lines' : 'count', pattern };
}

function orderOf(cli: Cli, file: string | undefined): string[] | undefined {
  if (file === undefined || file === '/dev/null') return undefined;
  const text = readText(cli.invocation.volume, resolvePath(cli.invocation.cwd, file));
  if (text === undefined)
    throw fatal('not-found', `failed to read orderfile '${file}': No such file or directory`);
  return splitLines(text).filter((line) => line !== '' && !line.startsWith('#'));
}

function relativeDirectory(cli: Cli, { relative }: DiffValues, plumbing: boolean): string {
  const path = relative ?? (!plumbing && cli.config.bool('diff.relative') ? '.' : '');
  const prefix = cli.repoIfAny?.prefix ?? '';
  return path === '.' ? prefix && `${prefix}/` : path;
}

function flawKinds(setting: string): string {
  const meanings = new Map(
    Object.entries({ none: '', default: '+', all: ' -+', new: '+', old: '-', context: ' ' }),
  );
  return setting.split(',').reduce((kinds, word, at, words) => {
    const meaning = meanings.get(word);
    const before = words
      .slice(0, at)
      .map((it) => `${it},`)
      .join('');
    if (meaning === undefined)
      throw usageError('invalid-argument', `unknown value after ws-error-highlight=${before}`);
    return ['none', 'default'].includes(word) ? meaning : kinds + meaning;
  }, '');
}
