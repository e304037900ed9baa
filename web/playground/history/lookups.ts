import { GitError, type LogOutcome, type Repo } from '../../client/index.ts';
import type { Lookup } from './found-commits.ts';
import type { GraphRange } from './graph-pages.ts';

export const SEARCH_FIELDS = { anything: 'Anything', message: 'Message', author: 'Author', path: 'Path' };
export type SearchField = keyof typeof SEARCH_FIELDS;

const NOTHING: LogOutcome = { commits: [], next: undefined };

/** The ways to search the commits of a graph for a text. */
export function searchLookups(
  repo: Repo,
  range: Pick<GraphRange, 'tips' | 'firstParent'>,
  text: string,
  field: SearchField,
): Lookup[] {
  const { tips, firstParent } = range;
  if (tips.length === 0) return [];
  const by = (name: 'message' | 'author' | 'messageOrAuthor'): Lookup => ({
    name,
    read: (bounds) => repo.log({ revisions: tips, firstParent, [name]: text, ...bounds }),
  });
  if (field === 'message' || field === 'author') return [by(field)];
  const byPath: Lookup = {
    name: 'path',
    async read(bounds) {
      const paths = field === 'path' ? [`:(icase)*${escapeGlob(text)}*`] : await pathsNamed(repo, text);
      if (paths.length === 0 || leavesWorkTree(text)) return NOTHING;
      return repo.log({ revisions: tips, firstParent, paths, ...bounds });
    },
  };
  return field === 'path' ? [byPath] : [byId(repo, text), by('messageOrAuthor'), byPath];
}

/** The commits that changed a file, through its renames. */
export function fileLookup(repo: Repo, path: string, revision: string): Lookup {
  return {
    name: 'file',
    read: (bounds) => repo.log({ revisions: [revision], paths: [path], follow: true, ...bounds }),
  };
}

function byId(repo: Repo, text: string): Lookup {
  return {
    name: 'id',
    async read({ signal }) {
      if (!/^[\da-f]{4,40}$/i.test(text)) return NOTHING;
      try {
        const revisions = [`${text.toLowerCase()}^{commit}`];
        const { commits } = await repo.log({ revisions, ignoreMissing: true, maxCount: 1, signal });
        return { commits, next: undefined };
      } catch (error) {
        if (error instanceof GitError && ['ambiguous', 'wrong-object-type'].includes(error.code))
          return NOTHING;
        throw error;
      }
    },
  };
}

/**
 * The paths that a text is the whole of, or the last parts of. A mere part of a name does not count, or `fix` would
 * find all that ever touched `prefixes.py`. A text that looks like a path counts even if that file is gone.
 */
async function pathsNamed(repo: Repo, text: string): Promise<string[]> {
  if (leavesWorkTree(text)) return [];
  const files = await repo.file.list({ paths: [`:(glob,icase)**/${escapeGlob(text)}`] });
  const paths = files.map(({ path }) => path);
  if (/^\S*[./]\S*$/.test(text) && text !== '.') paths.push(text);
  return [...new Set(paths)].map((path) => `:(literal)${path}`);
}

function leavesWorkTree(text: string): boolean {
  return text.startsWith('/') || text.split('/').includes('..');
}

function escapeGlob(text: string): string {
  return text.replace(/[*?[\\]/g, '\\$&');
}
