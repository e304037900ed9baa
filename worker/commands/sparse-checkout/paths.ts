import { fatal, type GitError } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { resolveUserPath } from '../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../repository/repository.ts';
import type { SparseAddOptions } from './options.ts';

/** The paths from the top of the work tree. Those that are most likely mistakes are refused. */
export function checkedPaths(repo: Repository, options: SparseAddOptions, cone: boolean): readonly string[] {
  const inSubdirectory = repo.prefix !== '' && options.paths.length > 0;
  const paths = inSubdirectory && cone ? options.paths.map((it) => resolveUserPath(repo, it)) : options.paths;
  if (options.skipChecks) return paths;
  if (inSubdirectory && !cone) throw invalid('please run from the toplevel directory in non-cone mode');
  if (cone) paths.forEach(checkNotPattern);

  const index = repo.readIndex();
  for (const path of paths.filter((it) => index.get(it) !== undefined)) {
    if (cone) {
      throw invalid(
        `'${path}' is not a directory; to treat it as a directory anyway, rerun with --skip-checks`,
      );
    }
    repo.invocation.warn(
      `pass a leading slash before paths such as '${path}' if you want a single file (see NON-CONE PROBLEMS in the git-sparse-checkout manual).`,
    );
  }
  return paths;
}

/** A directory as the cone keeps it. The top is the empty string. */
export function coneDirectory(text: string): string {
  const path = text.replace(/^[ \t\r\n]+|[ \t\r\n]+$/g, '').replace(/\/+$/, '');
  let depth = 0;
  for (const part of path.split('/')) {
    if (part === '..' && --depth < 0) throw invalid(`could not normalize path ${path}`);
    if (part !== '' && part !== '.' && part !== '..') depth++;
  }
  // The pattern file has no way to write one: what follows it would be a pattern of its own.
  if (path.includes('\n')) throw invalid('a directory of the cone cannot have a newline in its name');
  return resolvePath('/', path).slice(1);
}

function checkNotPattern(path: string): void {
  const lead = 'specify directories rather than patterns';
  if (path.startsWith('/')) throw invalid(`${lead} (no leading slash)`);
  if (path.startsWith('!'))
    throw invalid(`${lead}.  If your directory starts with a '!', pass --skip-checks`);
  if (/[*?[\]]/.test(path)) {
    throw invalid(`${lead}.  If your directory really has any of '*?[]\\' in it, pass --skip-checks`);
  }
}

function invalid(message: string): GitError {
  return fatal('invalid-argument', message);
}
