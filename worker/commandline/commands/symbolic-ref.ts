import { fatal, GitError, refusal } from '../../primitives/errors.ts';
import { isValidRefName } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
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
    if (target !== undefined) return point(repo, name, target, options.message);

    const end = repo.refs.follow(name);
    const value = repo.refs.read(name);
    if (end === undefined && !(value?.kind === 'symbolic' && options.recurse === false))
      throw fatal('not-found', `No such ref: ${name}`);
    if (value?.kind !== 'symbolic') {
      if (options.delete) throw fatal('not-found', `Cannot delete ${name}, not a symbolic ref`);
      if (options.quiet) return 1;
      throw fatal(name === 'HEAD' ? 'detached-head' : 'not-found', `ref ${name} is not a symbolic ref`);
    }
    if (options.delete && name === 'HEAD') throw fatal('invalid-argument', "deleting 'HEAD' is not allowed");
    if (options.delete) return repo.refs.delete(name);
    const ref = (options.recurse === false ? undefined : end?.name) ?? value.target;
    return cli.out(options.short ? shortenRef(repo, ref) : ref);
  },
});

function point(repo: Repository, name: string, target: string, message = ''): void {
  if (name === 'HEAD' && !target.startsWith('refs/'))
    throw fatal('invalid-name', 'Refusing to point HEAD outside of refs/');
  if (!isValidRefName(target))
    throw fatal('invalid-name', `Refusing to set '${name}' to invalid ref '${target}'`);
  try {
    repo.refs.setSymbolic(name, target, message);
  } catch (error) {
    throw error instanceof GitError ? refusal(error.code, error.message, { hint: error.hint }) : error;
  }
}
