import { mergeFile } from '../../commands/merge-file.ts';
import { looksBinary } from '../../primitives/bytes.ts';
import { refusal, usageError } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { wrongOperands } from '../misuse.ts';
import { choice, defineCommand, flag, integer, list, synonym } from '../table.ts';

/** The exit code is the number of conflicts, so an error has one that no count reaches. */
const MOST_CONFLICTS = 127;
const FAILED = 255;

export const command = defineCommand({
  summary: 'Merge into a file the changes that lead from a second to a third.',
  usage: ['[<options>] [-L <name1> [-L <orig> [-L <name2>]]] <file1> <orig-file> <file2>'],
  options: {
    stdout: flag('Print the result, and leave the file as it is.', { short: 'p' }),
    conflict: choice(['merge', 'diff3', 'zdiff3'], 'How conflicts are marked.', { own: true }),
    diff3: synonym(['--conflict=diff3'], 'Show the base in each conflict.'),
    zdiff3: synonym(['--conflict=zdiff3'], 'Show the base, and leave out the lines that both sides share.'),
    favor: choice(['ours', 'theirs', 'union'], 'Whose lines settle a conflict.', { own: true }),
    ours: synonym(['--favor=ours'], 'Settle conflicts with the lines of the first file.'),
    theirs: synonym(['--favor=theirs'], 'Settle conflicts with the lines of the third file.'),
    union: synonym(['--favor=union'], 'Settle conflicts with the lines of both.'),
    markerSize: integer('<n>', 'The length of the conflict markers.'),
    quiet: flag('Print no error about the files.', { short: 'q' }),
    label: list('<name>', 'What the markers call the next of the three files.', { short: 'L', own: true }),
  },
  completes: ['path'],
  async run({ options, operands }, cli) {
    if (options.label.length > 3) throw usageError('invalid-argument', 'too many labels on the command line');
    if (operands.length !== 3) throw wrongOperands();
    const { volume, cwd } = cli.invocation;
    const read = (name: string): Uint8Array => {
      const bytes = volume.readFile(resolvePath(cwd, name));
      if (bytes !== undefined && !looksBinary(bytes)) return bytes;
      const details = { exitCode: FAILED, ...(options.quiet && { stderr: '' }) };
      if (bytes !== undefined)
        throw refusal('invalid-argument', `Cannot merge binary files: ${name}`, details);
      throw refusal('not-found', `Could not stat ${name}: No such file or directory`, details);
    };
    const [ours = '', base = '', theirs = ''] = operands;
    const { bytes, conflicts } = await mergeFile(cli.invocation, {
      ours: read(ours),
      base: read(base),
      theirs: read(theirs),
      labels: {
        ours: options.label[0] ?? ours,
        base: options.label[1] ?? base,
        theirs: options.label[2] ?? theirs,
      },
      conflictStyle: options.conflict,
      favor: options.favor,
      markerSize: options.markerSize,
    });
    const target = resolvePath(cwd, ours);
    if (options.stdout) cli.write(bytes);
    else volume.writeFile(volume.realpath(target) ?? target, bytes);
    return Math.min(conflicts, MOST_CONFLICTS);
  },
});
