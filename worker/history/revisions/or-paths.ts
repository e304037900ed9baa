import { fatal, type GitError } from '../../primitives/errors.ts';
import { joinPath, resolvePath } from '../../primitives/path.ts';
import type { Stage } from '../../repository/index/index.ts';
import type { Repository } from '../../repository/repository.ts';
import { pathInRevision, resolveRevision, resolveRevisionPath, splitRevisionPath } from './revisions.ts';

// Without `--`, a word must be a revision or a path, and not both.

const SEPARATE =
  "Use '--' to separate paths from revisions, like this:\n'git <command> [<revision>...] -- [<file>...]'";

/** Whether a word names something in the work tree, be it behind `:/`, `:!` or `:^`. */
function existsAsPath(repo: Repository, word: string): boolean {
  const path = word.replace(/^:[/!^]/, '');
  if (path === '') return word !== '';
  const base = word.startsWith(':/') ? (repo.workTree ?? repo.invocation.cwd) : repo.invocation.cwd;
  const absolute = resolvePath(repo.volume.realpath(base) ?? base, path);
  return path.endsWith('/')
    ? repo.volume.stat(absolute)?.type === 'directory'
    : repo.volume.lstat(absolute) !== undefined;
}

/** Whether a word is a pattern or has long magic, and so need not exist to count as a path. */
function looksLikePathspec(word: string): boolean {
  return word.startsWith(':(') || /[*?[]/.test(word.replace(/\\./gs, ''));
}

/** Fails if a word that was taken as a revision is also a file. */
export function checkNotPath(repo: Repository, word: string): void {
  if (repo.workTree === undefined || word.startsWith('-') || !existsAsPath(repo, word)) return;
  throw withUsage('ambiguous', `ambiguous argument '${word}': both revision and filename`, SEPARATE);
}

/** Fails unless a word can be taken as a path. The first such word might have been meant as a revision. */
export function checkPath(repo: Repository, word: string, mayBeRevision: boolean): void {
  if (word.startsWith('-'))
    throw fatal('invalid-argument', `option '${word}' must come before non-option arguments`);
  if (looksLikePathspec(word) || existsAsPath(repo, word)) return;
  if (mayBeRevision) throw neitherRevisionNorPath(repo, word);
  const usage = "Use 'git <command> -- <path>...' to specify paths that do not exist locally.";
  throw withUsage('not-found', `${word}: no such path in the working tree.`, usage);
}

function neitherRevisionNorPath(repo: Repository, word: string): GitError {
  const message = `ambiguous argument '${word}': unknown revision or path not in the working tree.`;
  // A colon before punctuation is pathspec magic.
  return (
    (/^:[^a-z0-9]/i.test(word) ? undefined : missingPathError(repo, word)) ??
    withUsage('unknown-revision', message, SEPARATE)
  );
}

function withUsage(code: GitError['code'], message: string, usage: string): GitError {
  return fatal(code, message, { stderr: `fatal: ${message}\n${usage}\n` });
}

/** Why `<revision>:<path>` or `:<path>` names nothing. Undefined for a word of another form. */
export function missingPathError(repo: Repository, word: string): GitError | undefined {
  const located = splitRevisionPath(word);
  if (located === undefined || word.startsWith(':/')) return undefined;
  if ('stage' in located) return missingFromIndex(repo, pathInRevision(repo, located.path), located.stage);

  const { revision } = located;
  if (resolveRevision(repo, revision, 'tree') === undefined)
    return fatal('unknown-revision', `invalid object name '${revision}'.`);
  const path = pathInRevision(repo, located.path);
  const nearby = joinPath(repo.prefix, path);
  if (isOnDisk(repo, path)) return notFound(path, `exists on disk, but not in '${revision}'`);
  if (resolveRevisionPath(repo, { revision, path: nearby }) === undefined)
    return notFound(path, `does not exist in '${revision}'`);
  return notFound(
    nearby,
    `exists, but not '${path}'`,
    `Did you mean '${revision}:${nearby}' aka '${revision}:./${path}'?`,
  );
}

function missingFromIndex(repo: Repository, path: string, stage: Stage): GitError {
  const index = repo.readIndex();
  const [other] = index.stagesOf(path);
  if (other)
    return notFound(
      path,
      `is in the index, but not at stage ${stage}`,
      `Did you mean ':${other.stage}:${path}'?`,
    );
  const [nearby] = index.stagesOf(joinPath(repo.prefix, path));
  if (nearby) {
    const hint = `Did you mean ':${nearby.stage}:${nearby.path}' aka ':${nearby.stage}:./${path}'?`;
    return notFound(nearby.path, `is in the index, but not '${path}'`, hint);
  }
  return notFound(
    path,
    isOnDisk(repo, path)
      ? 'exists on disk, but not in the index'
      : 'does not exist (neither on disk nor in the index)',
  );
}

function isOnDisk({ workTree, volume }: Repository, path: string): boolean {
  const type =
    workTree === undefined || path === '' ? undefined : volume.lstat(resolvePath(workTree, path))?.type;
  return path.endsWith('/') ? type === 'directory' : type !== undefined;
}

function notFound(path: string, problem: string, hint?: string): GitError {
  return fatal('not-found', `path '${path}' ${problem}`, { paths: [path], hint });
}
