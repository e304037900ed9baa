import { fatal } from '../../primitives/errors.ts';
import { parsePathspecFile } from '../../repository/pathspec/pathspec.ts';
import type { Cli } from '../cli.ts';
import { flag, text, type Values } from '../table.ts';

export const pathspecOptions = {
  pathspecFromFile: text('<file>', 'Read the paths from a file, or with `-` from stdin.', {
    completes: 'path',
  }),
  pathspecFileNul: flag('In that file, each path ends with a NUL and none is quoted.'),
};

/** A line's paths: its operands, or those in its file. */
export async function readPaths(
  cli: Cli,
  options: Values<typeof pathspecOptions>,
  operands: readonly string[],
): Promise<readonly string[]> {
  if (options.pathspecFromFile === undefined) {
    if (!options.pathspecFileNul) return operands;
    throw fatal('invalid-argument', "the option '--pathspec-file-nul' requires '--pathspec-from-file'");
  }
  if (operands.length > 0) {
    throw fatal('invalid-argument', "'--pathspec-from-file' and pathspec arguments cannot be used together");
  }
  return parsePathspecFile(
    await cli.readArgumentFile(options.pathspecFromFile),
    options.pathspecFileNul ?? false,
  );
}
