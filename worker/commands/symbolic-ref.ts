import { fatal, GitError, refusal } from '../primitives/errors.ts';
import { isValidRefName } from '../repository/refs/names.ts';
import type { Repository } from '../repository/repository.ts';

export interface SymbolicRefOptions {
  /** In full, as `HEAD` or `refs/remotes/origin/HEAD`. */
  readonly name: string;
  /** Whether a chain of symbolic refs is followed to its end. It is by default. */
  readonly recurse?: boolean;
}

export interface SetSymbolicRefOptions {
  readonly name: string;
  /** The full name of the ref that it is to stand for, which need not exist. */
  readonly target: string;
  /** The text for the reflog. */
  readonly message?: string;
}

/** The ref that a symbolic ref stands for. Undefined if the name is not that of a symbolic ref. */
export function readSymbolicRef(
  { refs }: Repository,
  { name, recurse = true }: SymbolicRefOptions,
): string | undefined {
  const value = refs.read(name);
  if (value?.kind === 'symbolic' && !recurse) return value.target;
  const end = refs.follow(name);
  if (end === undefined) throw fatal('not-found', `No such ref: ${name}`);
  return value?.kind === 'symbolic' ? end.name : undefined;
}

export function setSymbolicRef(
  repo: Repository,
  { name, target, message = '' }: SetSymbolicRefOptions,
): void {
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

export function deleteSymbolicRef(repo: Repository, options: SymbolicRefOptions): void {
  const { name } = options;
  if (readSymbolicRef(repo, options) === undefined)
    throw fatal('not-found', `Cannot delete ${name}, not a symbolic ref`);
  if (name === 'HEAD') throw fatal('invalid-argument', "deleting 'HEAD' is not allowed");
  repo.refs.delete(name);
}
