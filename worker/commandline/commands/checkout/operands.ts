import { findTarget, guessRemoteBranch, invalidReference, type Target } from '../../../checkout/target.ts';
import { fatal } from '../../../primitives/errors.ts';
import { resolvePath } from '../../../primitives/path.ts';
import type { Repository } from '../../../repository/repository.ts';
import { badLine } from './options.ts';

export interface Operands {
  readonly target: Target | undefined;
  /** The branch to create, if the target is a remote branch that was guessed from its name. */
  readonly guessed?: string;
  readonly paths: readonly string[];
}

/** The one operand of `switch`. */
export function readSwitchOperand(repo: Repository, operands: readonly string[], guess: boolean): Operands {
  if (operands.length > 1) throw badLine('only one reference expected');
  const [word] = operands;
  if (word === undefined) return { target: undefined, paths: [] };
  const found = findOrGuess(repo, word, guess ? 'switch' : undefined);
  if (found.target === undefined) throw invalidReference(word);
  return { ...found, paths: [] };
}

/**
 * Tells a revision from the paths of `checkout`. `--` settles it. Without one, the first word is a revision if
 * it can be, but it must not also be a file if paths follow, or if it is only guessed.
 */
export function readCheckoutOperands(
  repo: Repository,
  operands: readonly string[],
  dashes: number | undefined,
  guess: boolean,
): Operands {
  const [word, ...rest] = operands;
  if (word === undefined || dashes === 0) return { target: undefined, paths: operands };
  if (dashes !== undefined && dashes > 1) throw badLine(`only one reference expected, ${dashes} given.`);

  const mayGuess = guess && rest.length === 0 && (dashes !== undefined || !/[*?[\\]/.test(word));
  const found = findOrGuess(repo, word, mayGuess ? 'checkout' : undefined);
  if (found.target === undefined) {
    if (dashes !== undefined) throw invalidReference(word);
    return { target: undefined, paths: operands };
  }
  if (dashes === undefined && found.guessed !== undefined && namesFile(repo, word)) {
    const remedy = 'Please use -- (and optionally --no-guess) to disambiguate';
    throw fatal('ambiguous', `'${word}' could be both a local file and a tracking branch.\n${remedy}`);
  }
  if (dashes === undefined && rest.length > 0 && !word.startsWith('-') && namesFile(repo, word)) {
    const remedy =
      "Use '--' to separate paths from revisions, like this:\n'git <command> [<revision>...] -- [<file>...]'";
    throw fatal('ambiguous', `ambiguous argument '${word}': both revision and filename\n${remedy}`);
  }
  return { ...found, paths: rest };
}

function findOrGuess(
  repo: Repository,
  word: string,
  guessingFor: 'switch' | 'checkout' | undefined,
): Omit<Operands, 'paths'> {
  const target = findTarget(repo, word);
  const remote = target === undefined && guessingFor ? guessRemoteBranch(repo, word, guessingFor) : undefined;
  return remote === undefined ? { target } : { target: findTarget(repo, remote), guessed: word };
}

function namesFile(repo: Repository, word: string): boolean {
  const [, magic = '', path = word] = /^(:[/!^])(.*)$/s.exec(word) ?? [];
  const base = magic === ':/' ? repo.requireWorkTree() : resolvePath(repo.requireWorkTree(), repo.prefix);
  return repo.volume.lstat(resolvePath(base, path)) !== undefined;
}
