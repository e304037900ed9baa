/** Finds the files that damage to the store has touched, and clears them away. */
import { fatal, GitError } from '../primitives/errors.ts';
import { basename, dirname } from '../primitives/path.ts';
import { compareText } from '../primitives/text.ts';
import type { Invocation } from '../repository/invocation.ts';
import { isDirectory, writeText } from '../storage/files.ts';
import type { History, HistoryEntry } from '../storage/history.ts';
import { findDamagedFiles } from '../storage/inspection.ts';
import { nodesBelow } from '../storage/tree-diff.ts';
import { TreeVolume } from '../storage/tree-volume.ts';
import { salvagePack } from './rescue/salvage.ts';

export interface StoreDamage {
  /** The absolute paths of the files whose bytes are lost, wholly or in part. */
  readonly files: readonly string[];
  /** The labels of the commands that cannot be undone or redone, because their changes are lost. */
  readonly commands: readonly string[];
  /**
   * Whether listings of directories are lost. Any file may then be missing or out of date, so every other call
   * fails until the store is repaired.
   */
  readonly listingsLost: boolean;
}

/** Reads every stored byte, and names what is damaged. */
export async function checkStore(invocation: Invocation): Promise<StoreDamage> {
  const { volume, history } = storeOf(invocation);
  volume.tolerateDamage();
  const onFile = (loaded: number): void =>
    invocation.progress({ phase: 'Checking files', loaded, unit: 'files' });
  return {
    files: findDamagedFiles(volume, onFile).sort(compareText),
    commands: (await damagedEntries(history)).map(({ label }) => label),
    listingsLost: volume.lacksListings,
  };
}

/** Removes what `checkStore` names, and gives the same report. */
export async function repairStore(invocation: Invocation): Promise<StoreDamage> {
  const { volume, history } = storeOf(invocation);
  const damage = await checkStore(invocation);
  const packs = damage.files.flatMap(
    (path) => /^(.*\/objects\/pack\/[^/]+)\.(pack|idx)$/.exec(path)?.[1] ?? [],
  );
  for (const stem of new Set(packs)) salvagePack(volume, stem);
  for (const path of damage.files) {
    if (volume.lstat(path)) volume.unlink(path);
    if (basename(path) === 'HEAD' && isDirectory(volume, `${dirname(path)}/objects`))
      replaceHead(volume, path);
  }
  history.forget(await damagedEntries(history));
  return damage;
}

/** Without a HEAD, a directory is no repository. Which branch it named is lost, so the last one to move is taken. */
function replaceHead(volume: TreeVolume, path: string): void {
  const heads = volume.lstat(`${dirname(path)}/refs/heads`);
  const nodes = heads?.type === 'directory' ? [...nodesBelow(heads, 'refs/heads')] : [];
  const branches = nodes
    .filter(([, { type }]) => type === 'file')
    .sort(([, a], [, b]) => b.serial - a.serial);
  writeText(volume, path, `ref: ${branches[0]?.[0] ?? 'refs/heads/main'}\n`);
}

async function damagedEntries(history: History): Promise<HistoryEntry[]> {
  const damaged: HistoryEntry[] = [];
  for (const entry of history.entries) {
    try {
      await history.changesOf(entry);
    } catch (error) {
      if (!(error instanceof GitError) || error.code !== 'corrupt-store') throw error;
      damaged.push(entry);
    }
  }
  return damaged;
}

function storeOf({ volume }: Invocation): { volume: TreeVolume; history: History } {
  if (!(volume instanceof TreeVolume) || volume.history === undefined) {
    throw fatal('unsupported', 'a disk is no store');
  }
  return { volume, history: volume.history };
}
