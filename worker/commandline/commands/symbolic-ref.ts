import { deleteSymbolicRef, readSymbolicRef, setSymbolicRef } from '../../commands/symbolic-ref.ts';
import { fatal } from '../../primitives/errors.ts';
import { shortenRef } from '../../history/revisions/revisions.ts';
import { wrongOperands } from '../misuse.ts';
import { defineCommand, flag, text } from '../table.ts';

export const command = defineCommand({
  summary: 'Read, set or delete a ref that names another, as HEAD does.',
  usage: ['[-q] [--short] [--no-recurse] <name>', '[-m <reason>] <name> <ref>', '--delete <name>'],
  options: {
    quiet: flag('For a ref that is not symbolic, just exit with 1.', { short: 'q' }),
    delete: flag('Delete the symbolic ref.', { short: 'd' }),
    short: flag('Print the shortest name that is clear.'),
    recurse: flag('Follow a chain of symbolic refs to its end. That is the default.'),
    message: text('<reason>', "The text for the ref's reflog.", { short: 'm', own: true }),
  },
  run({ options, operands: [name, target, ...extra] }, cli) {
    const { repo } = cli;
    if (options.message === '')
      throw fatal('invalid-argument', 'Refusing to perform update with empty message');
    if (name === undefined || extra.length > 0 || (options.delete && target !== undefined))
      throw wrongOperands();
    const { message, recurse } = options;
    if (target !== undefined) return setSymbolicRef(repo, { name, target, message });
    if (options.delete) return deleteSymbolicRef(repo, { name, recurse });

    const ref = readSymbolicRef(repo, { name, recurse });
    if (ref === undefined) {
      if (options.quiet) return 1;
      throw fatal(name === 'HEAD' ? 'detached-head' : 'not-found', `ref ${name} is not a symbolic ref`);
    }
    return cli.out(options.short ? shortenRef(repo, ref) : ref);
  },
});
