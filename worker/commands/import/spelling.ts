/**
 * On a Mac or on Windows, several spellings name one file: `é` composed or decomposed, and letters in either case.
 * A store tells them apart, so imported files get the spelling that git knows them by.
 */
import { basename, dirname, joinPath, leadingDirectories } from '../../primitives/path.ts';
import { holdsRepository } from '../../repository/location.ts';
import type { Repository } from '../../repository/repository.ts';
import { indexOf } from '../../repository/state/undoable.ts';
import type { Volume } from '../../storage/volume.ts';

/** The parts of a git directory whose files are named after refs, worktrees or submodules. */
const NAMED_PARTS = ['refs', 'logs', 'worktrees', 'modules'];

interface Speller {
  /** The name that the file at a path should have. */
  nameFor(path: string, name: string): string;
  enters(path: string): boolean;
}

/** What all spellings of a path have in common. */
export function foldSpelling(path: string): string {
  return path.normalize('NFC').toLowerCase();
}

/** Where an absolute path is after some of its names were respelled. */
export function presentSpelling(volume: Volume, path: string): string {
  if (volume.lstat(path)) return path;
  const parent = presentSpelling(volume, dirname(path));
  const wanted = foldSpelling(basename(path));
  const names = [...(volume.list(parent)?.keys() ?? [])];
  return joinPath(parent, names.find((name) => foldSpelling(name) === wanted) ?? basename(path));
}

export function respellRefs(repo: Repository): void {
  const { volume, gitDir } = repo;
  const head = repo.refs.read('HEAD');
  const known = head?.kind === 'symbolic' ? [head.target, `logs/${head.target}`] : [];
  respell(volume, gitDir, '', {
    nameFor: nameAmong(repo, known, compose),
    enters: (path) => NAMED_PARTS.includes(path.split('/', 1).join('')),
  });
}

/** A repository inside the work tree gets its name here, and sees to its own files. */
export function respellFiles(repo: Repository): void {
  const { volume, config } = repo;
  const top = repo.requireWorkTree();
  const tracked = indexOf(repo).entries.map(({ path }) => path);
  respell(volume, top, '', {
    nameFor: nameAmong(repo, tracked, config.bool('core.ignoreCase') ? foldSpelling : compose),
    enters: (path) => path !== '.git' && !holdsRepository(volume, joinPath(top, path)),
  });
}

/** Chooses the known spelling of a path. An unknown one is composed if git composed names where it comes from. */
function nameAmong(
  repo: Repository,
  paths: readonly string[],
  fold: (path: string) => string,
): Speller['nameFor'] {
  const composes = repo.config.bool('core.precomposeUnicode') ?? false;
  const known = new Set(paths.flatMap((path) => [...leadingDirectories(path), path]));
  const byFolded = new Map([...known].map((path) => [fold(path), path]));
  return (path, name) => {
    if (known.has(path)) return name;
    return byFolded.get(fold(path))?.split('/').at(-1) ?? (composes ? compose(name) : name);
  };
}

function respell(volume: Volume, top: string, directory: string, speller: Speller): void {
  for (const [name, { type }] of [...(volume.list(joinPath(top, directory)) ?? [])]) {
    let path = joinPath(directory, name);
    const wanted = joinPath(directory, speller.nameFor(path, name));
    if (wanted !== path && volume.lstat(joinPath(top, wanted)) === undefined) {
      volume.rename(joinPath(top, path), joinPath(top, wanted));
      path = wanted;
    }
    if (type === 'directory' && speller.enters(path)) respell(volume, top, path, speller);
  }
}

function compose(path: string): string {
  return path.normalize('NFC');
}
