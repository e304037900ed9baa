import type {
  StatusChange,
  StatusChangeKind,
  StatusConflict,
  StatusConflictKind,
  StatusOutcome,
} from '../../../commands/status.ts';
import { ZERO_OID } from '../../../repository/objects/oid.ts';
import { formatMode, Mode } from '../../../repository/objects/tree.ts';
import { byPath } from '../../../repository/objects/tree-walk.ts';
import type { Tracking } from '../../../history/tracking.ts';
import type { Cli } from '../../cli.ts';
import type { StatusStyle } from './options.ts';
import { Palette } from './palette.ts';

// The formats of git-status(1) that have one entry for each path.

const CONFLICT_LETTERS: Record<StatusConflictKind, string> = {
  'both-deleted': 'DD',
  'added-by-us': 'AU',
  'deleted-by-them': 'UD',
  'added-by-them': 'UA',
  'deleted-by-us': 'DU',
  'both-added': 'AA',
  'both-modified': 'UU',
};

export function shortStatus(cli: Cli, status: StatusOutcome, style: StatusStyle): string {
  const palette = new Palette(cli, style.color);
  const show = (path: string): string => {
    const shown = showPath(cli, path, style);
    return !style.nul && shown.includes(' ') && !shown.startsWith('"') ? `"${shown}"` : shown;
  };
  const describe = (entry: StatusChange | StatusConflict): string => {
    if ('kind' in entry)
      return `${palette.paint('unmerged', CONFLICT_LETTERS[entry.kind])} ${show(entry.path)}`;
    const { path, from, staged, unstaged } = entry;
    const letters =
      (staged ? palette.paint('added', letterOf(staged)) : ' ') +
      (unstaged ? palette.paint('changed', submoduleLetter(entry, style) ?? letterOf(unstaged)) : ' ');
    if (from === undefined) return `${letters} ${show(path)}`;
    return `${letters} ${style.nul ? `${path}\0${from}` : `${show(from)} -> ${show(path)}`}`;
  };
  return terminate(style, [
    ...(style.branch ? [branchLine(status, style, palette)] : []),
    ...[...status.changes, ...status.conflicts].sort(byPath).map(describe),
    ...status.untracked.map((path) => `${palette.paint('untracked', '??')} ${show(path)}`),
    ...status.ignored.map((path) => `${palette.paint('untracked', '!!')} ${show(path)}`),
  ]);
}

/** The short format has letters of its own for a submodule that is at its commit: `m` for edits, `?` for new files. */
function submoduleLetter({ submodule }: StatusChange, { format }: StatusStyle): string | undefined {
  if (format !== 'short' || submodule === undefined || submodule.newCommits) return undefined;
  return submodule.modified ? 'm' : '?';
}

function branchLine(
  { branch, commit, tracking }: StatusOutcome,
  style: StatusStyle,
  palette: Palette,
): string {
  const plain = (text: string): string => palette.paint('header', text);
  const start = plain('## ') + (commit === undefined ? plain('No commits yet on ') : '');
  if (branch === undefined) return start + palette.paint('nobranch', 'HEAD (no branch)');
  const local = start + palette.paint('localBranch', branch);
  if (tracking === undefined) return local;

  const { upstream, gone, ahead, behind } = tracking;
  const names = local + plain('...') + palette.paint('remoteBranch', upstream);
  if (!gone && ahead + behind === 0) return names;
  const counts = [
    ...(ahead > 0 ? [plain('ahead ') + palette.paint('localBranch', String(ahead))] : []),
    ...(behind > 0
      ? [plain(`${ahead > 0 ? ', ' : ''}behind `) + palette.paint('remoteBranch', String(behind))]
      : []),
  ];
  const distance = style.aheadBehind ? counts.join('') : plain('different');
  const relation = gone ? plain('gone') : distance;
  return names + plain(' [') + relation + plain(']');
}

export function porcelain2Status(cli: Cli, status: StatusOutcome, style: StatusStyle): string {
  const show = (path: string): string => showPath(cli, path, style);
  const stashed = style.showStash ? stashCount(cli) : 0;
  return terminate(style, [
    ...(style.branch ? branchHeaders(status, style) : []),
    ...(stashed > 0 ? [`# stash ${stashed}`] : []),
    ...status.changes.map((change) => {
      const { path, from, similarity, staged, unstaged, head, index, workTreeMode } = change;
      const letters = (staged ? letterOf(staged) : '.') + (unstaged ? letterOf(unstaged) : '.');
      const fields = `${letters} ${details([head, index], workTreeMode, change.submodule)}`;
      if (from === undefined) return `1 ${fields} ${show(path)}`;
      const score = `${letters.includes('C') ? 'C' : 'R'}${similarity}`;
      return `2 ${fields} ${score} ${show(path)}${style.nul ? '\0' : '\t'}${show(from)}`;
    }),
    ...status.conflicts.map(
      ({ path, kind, versions, workTreeMode }) =>
        `u ${CONFLICT_LETTERS[kind]} ${details(versions, workTreeMode)} ${show(path)}`,
    ),
    ...status.untracked.map((path) => `? ${show(path)}`),
    ...status.ignored.map((path) => `! ${show(path)}`),
  ]);
}

/** The submodule field, then every mode, then every id. */
function details(
  versions: readonly StatusChange['head'][],
  workTreeMode: Mode | undefined,
  submodule?: StatusChange['submodule'],
): string {
  const modes = [...versions.map((version) => version?.mode), workTreeMode];
  const inside = [
    submodule?.newCommits ? 'C' : '.',
    submodule?.modified ? 'M' : '.',
    submodule?.untracked ? 'U' : '.',
  ];
  return [
    modes.includes(Mode.gitlink) ? `S${inside.join('')}` : 'N...',
    ...modes.map((mode) => formatMode(mode ?? 0)),
    ...versions.map((version) => version?.oid ?? ZERO_OID),
  ].join(' ');
}

function branchHeaders({ branch, commit, tracking }: StatusOutcome, style: StatusStyle): string[] {
  const counts = ({ ahead, behind }: Tracking): string =>
    style.aheadBehind || ahead + behind === 0 ? `+${ahead} -${behind}` : '+? -?';
  return [
    `# branch.oid ${commit ?? '(initial)'}`,
    `# branch.head ${branch ?? '(detached)'}`,
    ...(tracking ? [`# branch.upstream ${tracking.upstream}`] : []),
    ...(tracking && !tracking.gone ? [`# branch.ab ${counts(tracking)}`] : []),
  ];
}

export function stashCount(cli: Cli): number {
  return cli.repo.reflogs.read('refs/stash').length;
}

export function showPath(cli: Cli, path: string, { nul, relative }: StatusStyle): string {
  return nul ? path : cli.quote(relative ? cli.relative(path) : path);
}

function letterOf(kind: StatusChangeKind): string {
  return kind.charAt(0).toUpperCase();
}

function terminate({ nul }: StatusStyle, entries: readonly string[]): string {
  return entries.map((entry) => entry + (nul ? '\0' : '\n')).join('');
}
