import { basename, dirname } from '../../primitives/path.ts';
import { Config, parseConfig } from '../../repository/config/config.ts';
import { readStaged } from '../../repository/index/read-staged.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import { isRegular } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { Pattern } from '../../repository/rules/patterns.ts';
import { readWorkTreeRules } from '../../repository/rules/rule-files.ts';
import { defaultRemoteName } from '../remote.ts';

const FILE = '.lfsconfig';
/** Of the keys that git-lfs-config(5) allows in that file, those that we read. */
const SAFE_KEY = /^(lfs\.(url|pushurl|fetchinclude|fetchexclude|allowincompletepush)|remote\..+\.lfsurl)$/s;

/** Which paths to take. Each is a list of patterns as in `.gitignore`, and an empty one sets no limit. */
export interface LfsPathOptions {
  /** Only the files that match. For a download, by default `lfs.fetchinclude`. */
  readonly include?: readonly string[];
  /** Not the files that match. For a download, by default `lfs.fetchexclude`. */
  readonly exclude?: readonly string[];
}

/** The config, above the safe keys of `.lfsconfig`. Those have the scope `unknown`, as any committer can write them. */
export function lfsSettings(repo: Repository): Config {
  const bytes = readLfsConfig(repo);
  const committed = bytes ? parseConfig(bytes, FILE).entries.filter(({ key }) => SAFE_KEY.test(key)) : [];
  return new Config([
    ...committed.map((entry) => ({ ...entry, scope: 'unknown' as const })),
    ...repo.config.entries,
  ]);
}

/** From the work tree, or else the index, or else HEAD. */
function readLfsConfig(repo: Repository): Uint8Array | undefined {
  const { objects, workTree } = repo;
  const checkedOut = workTree && (readWorkTreeRules(repo, FILE) ?? readStaged(repo, repo.readIndex(), FILE));
  if (checkedOut) return checkedOut;
  const version = lookUpPath(objects, objects.treeOf(repo.refs.head().oid), FILE);
  return version && isRegular(version.mode) ? objects.readBlob(version.oid) : undefined;
}

/** The remote to download from when none is named. */
export function lfsRemoteName(repo: Repository): string {
  const { branch } = repo.refs.head();
  const tracked = branch === undefined ? undefined : repo.config.text(`branch.${branch}.remote`);
  // A branch that follows another branch of this repository says nothing of where the contents are.
  if (tracked !== undefined && tracked !== '.') return tracked;
  return repo.config.text('remote.lfsdefault') ?? (tracked === '.' ? 'origin' : defaultRemoteName(repo));
}

/** Tells whether a path is wanted. `settings` give what the options leave open. */
export function pathSelector(
  repo: Repository,
  settings: Config | undefined,
  options: LfsPathOptions = {},
): (path: string) => boolean {
  const ignoreCase = repo.config.bool('core.ignoreCase') ?? false;
  const patternsOf = (texts: readonly string[]): Pattern[] =>
    texts.map((text) => new Pattern(text, '', '', 0));
  const include = patternsOf(options.include ?? splitPatterns(settings?.text('lfs.fetchinclude')));
  const exclude = patternsOf(options.exclude ?? splitPatterns(settings?.text('lfs.fetchexclude')));

  const matches = (patterns: readonly Pattern[], path: string): boolean => {
    for (let at = path; at !== ''; at = dirname(at)) {
      const last = patterns.findLast((pattern) => pattern.matches(at, basename(at), at !== path, ignoreCase));
      if (last !== undefined) return !last.negated;
    }
    return false;
  };
  return (path) => (include.length === 0 || matches(include, path)) && !matches(exclude, path);
}

/** The patterns of a list with commas. */
export function splitPatterns(list = ''): string[] {
  return list
    .split(',')
    .map((pattern) => pattern.trim())
    .filter(Boolean);
}
