import { Cone } from '../repository/rules/cone.ts';
import {
  loadSparseRules,
  readSparsePatterns,
  sparseRulesOf,
  type SparseRules,
} from '../checkout/sparse-rules.ts';
import { sparsify, type SparseCheckoutOutcome } from '../checkout/sparsify.ts';
import { fatal } from '../primitives/errors.ts';
import { encodeText, joinLines } from '../primitives/text.ts';
import { sparseFile } from '../repository/index/sparse.ts';
import type { Index } from '../repository/index/index.ts';
import { checkUnlocked, replaceFile } from '../repository/state/lock-file.ts';
import { parsePatterns } from '../repository/rules/patterns.ts';
import type { Repository } from '../repository/repository.ts';
import { editWorktreeConfig } from '../repository/config/worktree.ts';
import { checkedPaths, coneDirectory } from './sparse-checkout/paths.ts';
import type { SparseModeOptions, SparseAddOptions, SparseSetOptions } from './sparse-checkout/options.ts';

export interface SparseListing {
  /** `off` if every tracked file is checked out. */
  readonly mode: 'off' | 'cone' | 'patterns';
  /** The cone's directories, or the patterns. */
  readonly paths: readonly string[];
}

const TOP_LEVEL_FILES = ['/*', '!/*/'];
const EVERYTHING: SparseRules = { includes: () => true };

export function listSparse(repo: Repository): SparseListing {
  const patterns = isSparse(repo) ? readSparsePatterns(repo) : undefined;
  if (patterns === undefined) return { mode: 'off', paths: [] };
  const rules = sparseRulesOf(repo, patterns, usesCone(repo, {}));
  if (rules instanceof Cone) return { mode: 'cone', paths: rules.directories };
  return { mode: 'patterns', paths: patterns.map(({ text }) => text) };
}

/** Checks out just some directories or patterns, and the files at the top. */
export function setSparse(repo: Repository, options: SparseSetOptions): SparseCheckoutOutcome {
  const cone = usesCone(repo, options);
  const paths = checkedPaths(repo, options, cone);
  return replaceSparse(repo, paths.length === 0 && !cone ? TOP_LEVEL_FILES : paths, options);
}

/** Checks out some more directories or patterns. */
export function addSparse(repo: Repository, options: SparseAddOptions): SparseCheckoutOutcome {
  requireSparse(repo, 'no sparse-checkout to add to');
  return extendSparse(repo, checkedPaths(repo, options, usesCone(repo, {})));
}

/** Like `setSparse`, for paths from the top of the work tree that need no checking. */
export function replaceSparse(
  repo: Repository,
  paths: readonly string[],
  options: SparseModeOptions,
): SparseCheckoutOutcome {
  const cone = usesCone(repo, options);
  return install(repo, cone ? coneLines(newCone(repo), paths) : paths, options);
}

/** Like `addSparse`, for paths from the top of the work tree that need no checking. */
export function extendSparse(repo: Repository, paths: readonly string[]): SparseCheckoutOutcome {
  const patterns = readSparsePatterns(repo);
  if (patterns === undefined) throw fatal('not-found', 'unable to load existing sparse-checkout patterns');
  if (!usesCone(repo, {})) return install(repo, [...patterns.map(({ text }) => text), ...paths], {});
  const old = sparseRulesOf(repo, patterns, true);
  if (!(old instanceof Cone))
    throw fatal('invalid-config', 'existing sparse-checkout patterns do not use cone mode');
  return install(repo, coneLines(newCone(repo), paths, old.directories), {});
}

/** Starts a sparse checkout with the patterns that it last had, or else with just the files at the top. */
export function initSparse(repo: Repository, options: SparseModeOptions = {}): SparseCheckoutOutcome {
  if (repo.volume.stat(sparseFile(repo)) !== undefined) return reapply(repo, options);
  if (repo.refs.exists('HEAD')) return install(repo, TOP_LEVEL_FILES, options);
  // With no commit yet, git hides nothing that is staged.
  switchMode(repo, options);
  replaceFile(repo.volume, sparseFile(repo), encodeText(joinLines(TOP_LEVEL_FILES)));
  return { files: [], exceptions: [] };
}

/** Hides again what other commands had to bring out, and brings out what could not be before. */
export function reapplySparse(repo: Repository, options: SparseModeOptions = {}): SparseCheckoutOutcome {
  requireSparse(repo, 'must be in a sparse-checkout to reapply sparsity patterns');
  return reapply(repo, options);
}

/** Checks out every tracked file. The patterns are kept for `initSparse`. */
export function disableSparse(repo: Repository): SparseCheckoutOutcome {
  repo.requireWorkTree();
  const index = repo.readIndex();
  repo.checkIndexUnlocked();
  editWorktreeConfig(repo, (file) => {
    for (const key of ['core.sparseCheckout', 'core.sparseCheckoutCone', 'index.sparse'])
      file.set(key, 'false');
  });
  return sparsify(repo, index, EVERYTHING);
}

export function requireSparse(repo: Repository, complaint: string): void {
  if (!isSparse(repo)) throw fatal('not-sparse', complaint);
}

export function usesCone(repo: Repository, { cone }: SparseModeOptions): boolean {
  return cone ?? (!isSparse(repo) || (repo.config.bool('core.sparseCheckoutCone') ?? false));
}

function isSparse(repo: Repository): boolean {
  repo.requireWorkTree();
  return repo.config.bool('core.sparseCheckout') ?? false;
}

function newCone(repo: Repository): Cone {
  return new Cone(repo.config.bool('core.ignoreCase') ?? false);
}

function coneLines(cone: Cone, paths: readonly string[], kept: readonly string[] = []): string[] {
  for (const directory of [...paths.map(coneDirectory), ...kept]) if (directory !== '') cone.add(directory);
  return cone.toLines();
}

function install(
  repo: Repository,
  lines: readonly string[],
  options: SparseModeOptions,
): SparseCheckoutOutcome {
  const bytes = encodeText(joinLines(lines));
  const rules = sparseRulesOf(repo, parsePatterns(bytes, '', sparseFile(repo)), usesCone(repo, options));
  checkUnlocked(repo.volume, sparseFile(repo));
  const index = switchMode(repo, options);
  replaceFile(repo.volume, sparseFile(repo), bytes);
  return sparsify(repo, index, rules);
}

function reapply(repo: Repository, options: SparseModeOptions): SparseCheckoutOutcome {
  const index = switchMode(repo, options);
  return sparsify(repo, index, loadSparseRules(repo));
}

/**
 * Writes the mode to the config. It gives the index as it was read before that, which is the one that git goes
 * on with.
 */
function switchMode(repo: Repository, options: SparseModeOptions): Index {
  const index = repo.readIndex();
  const settings: [key: string, value: boolean][] = [];
  if (!isSparse(repo) || options.cone !== undefined) {
    settings.push(['core.sparseCheckout', true], ['core.sparseCheckoutCone', usesCone(repo, options)]);
  }
  if (options.sparseIndex !== undefined) settings.push(['index.sparse', options.sparseIndex]);
  repo.checkIndexUnlocked();
  for (const [key, value] of settings) editWorktreeConfig(repo, (file) => file.set(key, String(value)));
  return index;
}
