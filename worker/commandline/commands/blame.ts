import { traceFile } from '../../commands/blame/request.ts';
import { headTip, tipsOf } from '../../history/revisions/tips.ts';
import { parseAlgorithm } from '../../diff/differ.ts';
import { fatal } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { splitLines } from '../../primitives/text.ts';
import { approximateDate } from '../../primitives/dates/dates.ts';
import { isOid, type Oid } from '../../repository/objects/oid.ts';
import { resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import { beginLongRead } from '../../repository/long-read.ts';
import type { Repository } from '../../repository/repository.ts';
import type { RangeEnd } from '../../history/range.ts';
import { resolveCommit } from '../../history/revisions/revisions.ts';
import { readText } from '../../storage/files.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand } from '../table.ts';
import { blameOptions, type BlameValues } from './blame/options.ts';
import { porcelainText } from './blame/porcelain.ts';
import { tableRows } from './blame/table.ts';

// How many letters and digits some lines must hold for `-M` and for `-C` to follow them.
const USUAL_MOVE_SCORE = 20;
const USUAL_COPY_SCORE = 40;

export const command = defineCommand({
  summary: 'Show the commit that last changed each line of a file.',
  usage: ['[<options>] [<revision> | <revision-range>] [--] <file>'],
  options: blameOptions,
  completes: ['path', 'revision'],
  async run({ options: values, operands, dashes }, cli) {
    const pacer = await beginLongRead(cli.invocation);
    const { repo, config } = cli;
    const [file, revisions] = splitOperands(repo, operands, dashes);
    const path = resolveUserPath(repo, file);
    const { contents, copies, moves, since, diffAlgorithm } = values;
    const blamed = await traceFile(repo, {
      path,
      tips: tipsFor(repo, revisions, values.reverse),
      contents:
        contents === undefined
          ? undefined
          : {
              bytes: await cli.readArgumentFile(contents),
              name: contents === '-' ? 'standard input' : contents,
            },
      ranges: values.lines,
      since: since === undefined ? undefined : approximateDate(cli.invocation, since),
      reverse: values.reverse,
      firstParent: values.firstParent,
      moves: moves === undefined && copies.length === 0 ? undefined : Number(moves) || USUAL_MOVE_SCORE,
      copies:
        copies.length === 0
          ? undefined
          : { effort: copies.length, score: Number(copies.findLast(Boolean)) || USUAL_COPY_SCORE },
      ignored: ignoredCommits(repo, values),
      showRoot: values.root ?? config.bool('blame.showRoot'),
      text: {
        algorithm: parseAlgorithm(diffAlgorithm ?? 'myers'),
        ignoreWhitespace: values.ignoreAllSpace ? 'all' : undefined,
        indentHeuristic: values.indentHeuristic ?? config.bool('diff.indentHeuristic'),
        textconv: values.textconv ?? true,
      },
    });
    const isForPrograms = values.porcelain || values.linePorcelain || values.incremental;
    if (isForPrograms) cli.write(porcelainText(cli, blamed, values));
    else cli.write((await pacer.all(tableRows(cli, blamed, path, values))).join(''));
  },
});

/** Tells the file from the revisions. The file is last, unless just one revision follows it. */
function splitOperands(
  repo: Repository,
  operands: readonly string[],
  dashes: number | undefined,
): [string, readonly string[]] {
  const [first, second] = operands;
  const last = operands.at(-1);
  if (first === undefined || last === undefined) throw wrongOperands();
  if (
    second !== undefined &&
    operands.length === 2 &&
    (dashes === 0 || (dashes === undefined && resolveCommit(repo, second)))
  )
    return [first, [second]];
  if (dashes !== undefined && dashes !== operands.length - 1) throw wrongOperands();
  return [last, operands.slice(0, -1)];
}

function tipsFor(repo: Repository, revisions: readonly string[], reverse: boolean | undefined): RangeEnd[] {
  const tips = revisions.flatMap((word) => {
    const ends = tipsOf(repo, word);
    if (ends === undefined) throw fatal('unknown-revision', `bad revision '${word}'`);
    return ends;
  });
  const [only] = tips;
  if (reverse && only && tips.length === 1) return [{ ...only, excluded: true }, headTip(repo)];
  return tips.length === 0 && repo.isBare ? [headTip(repo)] : tips;
}

/**
 * The commits to look past, from the options and the files that list them. An empty file name forgets the files
 * before it.
 */
function ignoredCommits(repo: Repository, { ignoreRev, ignoreRevsFile }: BlameValues): Oid[] {
  const files = [...repo.config.getAll('blame.ignoreRevsFile'), ...ignoreRevsFile];
  const listed = files.slice(files.lastIndexOf('') + 1).flatMap((file) => {
    const text = readText(repo.volume, resolvePath(repo.workTree ?? repo.invocation.cwd, file));
    if (text === undefined) throw fatal('not-found', `could not open object name list: ${file}`);
    const ids = splitLines(text)
      .map((line) => line.replace(/#.*/, '').trim())
      .filter(Boolean);
    const invalid = ids.find((id) => !isOid(id));
    if (invalid !== undefined) throw fatal('invalid-argument', `invalid object name: ${invalid}`);
    return ids.flatMap((oid) => repo.objects.peel(oid, 'commit') ?? []);
  });
  const named = ignoreRev.map((name) => {
    const oid = resolveCommit(repo, name);
    if (oid === undefined) throw fatal('unknown-revision', `cannot find revision ${name} to ignore`);
    return oid;
  });
  return [...listed, ...named];
}
