// What `git apply` says of a patch without applying it. Its tables are not those of `git diff`.

import { pathOf, type PatchedFile } from '../../diff/patch-file/patched-file.ts';
import { counted, joinLines } from '../../primitives/text.ts';
import { formatMode } from '../../repository/objects/tree.ts';
import type { Cli } from '../cli.ts';

const LONGEST_NAME = 50;
/** The columns that a name and its bar share. */
const ROOM = 70;

function countsOf({ hunks }: PatchedFile): { added: number; deleted: number } {
  const lines = hunks.flatMap((hunk) => hunk.lines);
  const count = (wanted: string): number => lines.filter(({ kind }) => kind === wanted).length;
  return { added: count('+'), deleted: count('-') };
}

export function patchNumstat(cli: Cli, files: readonly PatchedFile[], nul = false): string {
  const rows = files.map((file) => {
    const { added, deleted } = countsOf(file);
    const name = nul ? `${pathOf(file)}\0` : `${cli.quote(pathOf(file))}\n`;
    return file.binary ? `-\t-\t${name}` : `${added}\t${deleted}\t${name}`;
  });
  return rows.join('');
}

export function patchStat(cli: Cli, files: readonly PatchedFile[]): string {
  const rows = files.map((file) => ({ file, name: cli.quote(pathOf(file)), ...countsOf(file) }));
  let longest = 0;
  let most = 0;
  for (const { file, name, added, deleted } of rows) {
    longest = Math.max(longest, name.length, cli.quote(file.before?.path ?? '').length);
    most = Math.max(most, added + deleted);
  }
  const width = Math.min(longest, LONGEST_NAME);
  const scaled = (count: number): number => Math.round(count * Math.min((ROOM - width) / most, 1));
  const lines = rows.map(({ file, name, added, deleted }) => {
    const shown = name.length > width ? `...${name.slice(3 - width).replace(/^[^/]*(?=\/)/, '')}` : name;
    const bar = '+'.repeat(scaled(added)).padEnd(scaled(added + deleted), '-');
    return ` ${shown.padEnd(width)} |${file.binary ? '  Bin' : `${String(added + deleted).padStart(5)} ${bar}`}`;
  });
  const added = rows.reduce((sum, row) => sum + row.added, 0);
  const deleted = rows.reduce((sum, row) => sum + row.deleted, 0);
  const totals = [`${counted(rows.length, 'file')} changed`];
  if (rows.length > 0 && (added > 0 || deleted === 0)) totals.push(`${counted(added, 'insertion')}(+)`);
  if (rows.length > 0 && (deleted > 0 || added === 0)) totals.push(`${counted(deleted, 'deletion')}(-)`);
  return joinLines([...lines, ` ${totals.join(', ')}`]);
}

export function patchSummary(files: readonly PatchedFile[]): string {
  return joinLines(files.flatMap(summaryOf));
}

function summaryOf(file: PatchedFile): string[] {
  const { before, after, move, score } = file;
  const path = pathOf(file);
  if (!before || !after) {
    const mode = (before ?? after)?.mode;
    return [` ${after ? 'create' : 'delete'} ${mode ? `mode ${formatMode(mode)} ` : ''}${path}`];
  }
  const lines: string[] = [];
  if (move) lines.push(` ${move} ${movedNames(before.path, after.path)} (${score ?? 0}%)`);
  else if (score) lines.push(` rewrite ${path} (${score}%)`);
  if (before.mode && after.mode && before.mode !== after.mode) {
    const name = lines.length > 0 ? '' : ` ${path}`;
    lines.push(` mode change ${formatMode(before.mode)} => ${formatMode(after.mode)}${name}`);
  }
  return lines;
}

function movedNames(from: string, to: string): string {
  let shared = 0;
  for (let at = 0; at < from.length && from[at] === to[at]; at++) if (from[at] === '/') shared = at + 1;
  const names = `${from.slice(shared)} => ${to.slice(shared)}`;
  return shared === 0 ? names : `${from.slice(0, shared)}{${names}}`;
}
