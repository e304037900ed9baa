import { ignoreTest } from '../../commands/check-ignore.ts';
import { fatal } from '../../primitives/errors.ts';
import { joinPath, leadingDirectories } from '../../primitives/path.ts';
import type { Index } from '../../repository/index/index.ts';
import { plainPathOf } from '../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { Mode } from '../../repository/objects/tree.ts';
import { stdinPaths } from '../records.ts';
import { defineCommand, flag, type Line } from '../table.ts';

const options = {
  quiet: flag('Print nothing, and only set the exit code.', { short: 'q' }),
  verbose: flag('Show the rule that decides, and where it stands.', { short: 'v' }),
  stdin: flag('Read the paths from stdin.'),
  null: flag('With `--stdin`, end each field with a NUL, in and out.', { short: 'z', own: true }),
  nonMatching: flag('With `-v`, also show paths that no rule matches.', { short: 'n' }),
  noIndex: flag('Treat tracked files like any other.'),
};

export const command = defineCommand({
  summary: 'Say which paths are ignored, and why.',
  usage: ['[<options>] <path>...', '[<options>] --stdin'],
  options,
  completes: ['path'],
  async run(line, cli) {
    const { repo } = cli;
    const { quiet, verbose, stdin, null: nul, nonMatching, noIndex } = line.options;
    const index = noIndex ? undefined : repo.readIndex();
    const ruleFor = ignoreTest(repo, index);
    checkLine(line);
    const quote = (path: string): string => (nul ? path : cli.quote(path));
    if (!stdin) for (const word of line.operands) checkedPath(repo, index, word);

    let exitCode = 1;
    for await (const word of stdin ? stdinPaths(cli, nul) : line.operands) {
      const rule = ruleFor(checkedPath(repo, index, word));
      const counts = rule !== undefined && (verbose || !rule.negated);
      if (counts) exitCode = 0;
      if (quiet || !(counts || nonMatching)) continue;
      const place = [quote(rule?.source ?? ''), rule?.line ?? '', rule?.text ?? ''].join(nul ? '\0' : ':');
      cli.write(`${verbose ? place + (nul ? '\0' : '\t') : ''}${quote(word)}${nul ? '\0' : '\n'}`);
    }
    return exitCode;
  },
});

function checkLine({
  options: { quiet, verbose, stdin, null: nul, nonMatching },
  operands,
}: Line<typeof options>): void {
  const problems = [
    stdin && operands.length > 0 && 'cannot specify pathnames with --stdin',
    !stdin && nul && '-z only makes sense with --stdin',
    !stdin && operands.length === 0 && 'no path specified',
    quiet && operands.length > 1 && '--quiet is only valid with a single pathname',
    quiet && verbose && 'cannot have both --quiet and --verbose',
    nonMatching && !verbose && '--non-matching is only valid with --verbose',
  ];
  const problem = problems.find(Boolean);
  if (problem) throw fatal('invalid-argument', problem);
}

function checkedPath(repo: Repository, index: Index | undefined, word: string): string {
  const path = plainPathOf(repo, word);
  for (const directory of leadingDirectories(path)) {
    if (repo.volume.lstat(joinPath(repo.requireWorkTree(), directory))?.type === 'symlink') {
      throw fatal('invalid-pathspec', `pathspec '${word}' is beyond a symbolic link`);
    }
    if (index?.get(directory)?.mode === Mode.gitlink && path !== `${directory}/`) {
      throw fatal('invalid-pathspec', `Pathspec '${word}' is in submodule '${directory}'`);
    }
  }
  return path;
}
