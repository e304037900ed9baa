import type { MergeDiff } from '../../../commands/log/changes.ts';
import { fatal } from '../../../primitives/errors.ts';
import { parseBool } from '../../../repository/config/config.ts';
import { parseDateFormat } from '../../../primitives/dates/format.ts';
import type { Repository } from '../../../repository/repository.ts';
import { notesRefsFor } from './notes.ts';
import type { Cli } from '../../cli.ts';
import type { Line } from '../../table.ts';
import { readDiffOptions, type DiffRequest } from '../diff/read-options.ts';
import type { FactOptions } from './facts.ts';
import type { logOptions, LogValues } from './options.ts';
import { parsePretty, type Pretty } from './pretty.ts';

export type LogLine = Line<typeof logOptions>;

/** The commands that print commits differ in their defaults. */
export type LogCommand = 'log' | 'show' | 'reflog' | 'diff-tree';

/** How commits are printed, with the line and the config both heard. */
export interface LogSettings {
  readonly values: LogValues;
  /** Undefined prints the id alone, as `diff-tree` does. */
  readonly pretty: Pretty | undefined;
  readonly facts: FactOptions;
  readonly diff: DiffRequest;
  /** Whether only merges get a diff. */
  readonly onlyMerges: boolean;
  readonly merges: MergeDiff;
  readonly decorates: boolean;
  readonly abbrevCommit: boolean;
  readonly mailmap: boolean;
  readonly showsRoot: boolean;
  readonly showsSignature: boolean;
}

const MERGE_DIFFS: Readonly<Record<string, MergeDiff>> = {
  off: 'off',
  none: 'off',
  1: 'first-parent',
  'first-parent': 'first-parent',
  separate: 'separate',
  c: 'combined',
  combined: 'combined',
  cc: 'dense-combined',
  'dense-combined': 'dense-combined',
};

export function readLogSettings(cli: Cli, line: LogLine, command: LogCommand): LogSettings {
  const { options: values } = line;
  const { config } = cli;
  const plumbing = command === 'diff-tree';
  const setting = (key: string): string | undefined => (plumbing ? undefined : config.get(key));
  const isOn = (key: string): boolean | undefined => (plumbing ? false : config.bool(key));
  const usualFormat = (): string | undefined => {
    if (command === 'reflog') return 'oneline';
    return plumbing ? undefined : (setting('format.pretty') ?? 'medium');
  };
  const format = values.pretty ?? usualFormat();
  const pretty = format === undefined ? undefined : parsePretty(config, format);
  const merges = mergeDiffOf(cli, line, command);
  if (values.combinedAllPaths && !merges.endsWith('combined'))
    throw fatal('invalid-argument', '--combined-all-paths makes no sense without -c or --cc');

  const wantsPatch =
    command === 'show' || values.lines.length > 0 || values.cc || (values.combined && !plumbing);
  const defaults = { plumbing, many: true, ignoreCase: values.regexpIgnoreCase };
  const withoutPatch = plumbing ? ({ list: 'raw' } as const) : undefined;
  const usual = wantsPatch ? { patch: true } : withoutPatch;
  const asked = readDiffOptions(cli, values, { ...defaults, output: usual });
  const onlyMerges = !asked.prints && values.diffMerges !== undefined && merges !== 'off';
  const diff = onlyMerges ? readDiffOptions(cli, values, { ...defaults, output: { patch: true } }) : asked;

  const isRaw = pretty?.name === 'raw';
  const decoration = decorationStyle(
    cli,
    values.decorate ?? (isRaw || plumbing ? 'no' : setting('log.decorate')),
    values,
  );
  const date = values.date ?? setting('log.date') ?? pretty?.date;
  return {
    values,
    pretty,
    diff,
    onlyMerges,
    merges,
    decorates: decoration !== 'no',
    abbrevCommit:
      values.abbrevCommit ?? (!isRaw && (command === 'reflog' || (isOn('log.abbrevCommit') ?? false))),
    mailmap: values.mailmap ?? isOn('log.mailmap') ?? true,
    showsRoot: values.root ?? isOn('log.showRoot') ?? true,
    showsSignature: values.showSignature ?? isOn('log.showSignature') ?? false,
    facts: {
      color: diff.format.color,
      abbrev: diff.format.abbrev ?? (plumbing ? 40 : undefined),
      date: date === undefined ? undefined : parseDateFormat(date),
      isDateExplicit: values.date !== undefined,
      fullRefNames: decoration === 'full',
      decorations: {
        include: values.decorateRefs,
        exclude: values.decorateRefsExclude,
        everything: values.clearDecorations || setting('log.initialDecorationSet') === 'all',
      },
      notes: notesRefs(
        cli.repo,
        line,
        (values.pretty === undefined && !plumbing) || /%[-+ ]?N/.test(pretty?.template ?? ''),
      ),
    },
  };
}

function mergeDiffOf({ config }: Cli, { words, options }: LogLine, command: LogCommand): MergeDiff {
  const keys = ['diffMerges', 'eachParent', 'combined', 'cc'];
  const last = words.findLast((word) => word.kind === 'option' && keys.includes(word.key));
  if (last?.kind !== 'option') {
    if (options.firstParent && command !== 'diff-tree') return 'first-parent';
    return command === 'show' ? 'dense-combined' : 'off';
  }
  let given = last.key === 'eachParent' ? 'on' : last.key;
  if (last.key === 'diffMerges') given = options.diffMerges ?? 'off';
  const name = given === 'on' || given === 'm' ? (config.get('log.diffMerges') ?? 'separate') : given;
  const merges = Object.hasOwn(MERGE_DIFFS, name) ? MERGE_DIFFS[name] : undefined;
  if (name === 'r' || name === 'remerge')
    throw fatal('unsupported', '--diff-merges=remerge is not supported');
  if (merges === undefined) throw fatal('invalid-argument', `invalid value for '--diff-merges': '${name}'`);
  return merges === 'separate' && options.firstParent ? 'first-parent' : merges;
}

function decorationStyle(cli: Cli, text = 'auto', { decorate }: LogValues): 'no' | 'short' | 'full' {
  if (text === 'short' || text === 'full') return text;
  const isOn = text === 'auto' ? cli.terminal.interactive : parseBool(text);
  if (isOn === undefined && decorate !== undefined)
    throw fatal('invalid-argument', `invalid --decorate option: ${text}`);
  return isOn ? 'short' : 'no';
}

function notesRefs(repo: Repository, { words, options }: LogLine, byDefault: boolean): string[] {
  const isMentioned = words.some((word) => word.kind === 'option' && word.key === 'notes');
  if (isMentioned) return notesRefsFor(repo, options.notes);
  return byDefault ? notesRefsFor(repo, ['']) : [];
}
