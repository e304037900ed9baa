import { preview, type Effects, type LostWork, type PathEffect } from '../commands/preview.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Head } from '../repository/refs/refs.ts';
import type { Cli } from './cli.ts';

const LOST: Record<LostWork['kind'], string> = {
  staged: 'staged changes',
  unstaged: 'unstaged changes',
  untracked: 'untracked file',
  ignored: 'ignored file',
};

/** Runs a line as a preview. The line prints what it always does, and the report follows. */
export async function previewLine(
  cli: Cli,
  run: (invocation: Invocation) => Promise<number>,
): Promise<number> {
  const { outcome, ...effects } = await preview(cli.invocation, run);
  const report = sectionsOf(cli, effects).flatMap(([title, lines]) =>
    lines.length === 0 ? [] : [`${title}:`, ...lines.map((line) => `\t${line}`)],
  );
  cli.out(`This was a preview: nothing has changed${report.length === 0 ? ', and nothing would' : ''}.`);
  for (const line of report) cli.out(line);
  return outcome;
}

function sectionsOf(
  cli: Cli,
  { head, refs, index, files, gitFiles, lost, unreachable }: Effects,
): [title: string, lines: string[]][] {
  const pathLine = ({ path, change }: PathEffect): string => `${change}:`.padEnd(10) + cli.quote(path);
  return [
    ['HEAD would move', head ? [`${describeHead(head.before)} -> ${describeHead(head.after)}`] : []],
    [
      'Refs that would change',
      refs.map(({ name, before, after }) => `${name}: ${short(before)} -> ${short(after)}`),
    ],
    ['Changes to the index', index.map(pathLine)],
    ['Changes to files', files.map(pathLine)],
    ["Changes to git's own files", gitFiles.map(pathLine)],
    [
      'Uncommitted work that would be lost',
      lost.map(({ path, kind }) => `${LOST[kind]}:`.padEnd(18) + cli.quote(path)),
    ],
    [
      'Commits that would be left unreachable',
      unreachable.map(({ oid, subject }) => `${short(oid)} ${subject}`),
    ],
  ];
}

function describeHead({ branch, ref, oid }: Head): string {
  return `${branch ?? ref ?? 'detached'} (${oid === undefined ? 'no commit yet' : short(oid)})`;
}

function short(oid: Oid | undefined): string {
  return oid?.slice(0, 7) ?? '(none)';
}
