import { fatal, type GitError } from '../../primitives/errors.ts';
import { isWithin, leadingDirectories } from '../../primitives/path.ts';
import { compareText } from '../../primitives/text.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { sameEffect } from '../../repository/state/undoable.ts';
import { makeDirectories } from '../../storage/files.ts';
import { Fork } from '../../storage/fork.ts';
import { isReference, type TreeNode } from '../../storage/nodes.ts';
import { inverse, replay } from '../../storage/replay.ts';
import type { Transactor } from '../../storage/store.ts';
import { diffTrees, type Change } from '../../storage/tree-diff.ts';
import type { TreeVolume } from '../../storage/tree-volume.ts';
import { ABSENT, Agreements } from './agreements.ts';
import { changesFor, keepTips, placeOf, tipsOf } from './concede.ts';
import { folderError } from './folder/faults.ts';
import type { Abilities, Folder } from './folder/folder.ts';
import type { MirrorOutcome, MirrorSettings, ResolveMirrorOptions, SkippedPath } from './options.ts';
import { isLeaf } from './pair.ts';
import { WorkTreePlanner } from './plan-work-tree.ts';
import { Plan, type Conflict } from './plan.ts';
import { outgoingOf, send } from './send.ts';
import { OBJECT, Survey } from './survey.ts';
import { temporaryName } from './writer.ts';

/** A store that keeps changing under a sync could make it start over for ever. */
const MOST_ROUNDS = 10;
/** A repository with one commit has as many. */
const MANY_FILES = 8;

/** Whoever asks for a sync. */
export interface Caller {
  invocationOn(volume: TreeVolume): Invocation;
  /** Downloads the files of a lazy clone that are in the mirror's directory. */
  download(): Promise<void>;
  /** Told when all that the folder has is in the store, and only the sending is left. */
  onReceived?(): void;
}

/** The store has changed where the folder's changes were to go. */
class Overtaken extends Error {}

/** Brings one directory of a store and a folder into step. Only one call may run at a time, in all tabs. */
export class Syncer {
  private abilities: Abilities | undefined;
  /** The store's directory after the last sync, if that left nothing to try again. */
  private synced: TreeNode | undefined;
  private conflicts: readonly Conflict[] = [];
  private skipped: readonly SkippedPath[] = [];

  constructor(
    private readonly store: Transactor,
    private readonly folder: Folder,
    private readonly settings: MirrorSettings,
    /** The same for as long as the folder is known to be the same. */
    private readonly session: string,
  ) {}

  /** With `store`, it looks at the folder only where the store has changed since the last time. */
  async sync(caller: Caller, scope: 'both' | 'store'): Promise<MirrorOutcome> {
    const received = new Set<string>();
    const sent = new Set<string>();
    let since = scope === 'store' ? this.synced : undefined;
    let hasDownloaded = false;
    this.synced = undefined;
    for (let round = 1; ; round++) {
      const isLast = round === MOST_ROUNDS;
      const { plan, passedOver } = await this.plan(caller, since);
      // A part of the folder's changes, such as a commit without its files, must not come in alone.
      const isPartial = since !== undefined && plan.received.size > 0;
      since = undefined;
      if (isPartial) continue;
      if (!hasDownloaded && plan.files.some(({ node }) => isPromised(node))) {
        hasDownloaded = true;
        await caller.download();
        continue;
      }
      try {
        await this.land(plan);
      } catch (error) {
        if (!(error instanceof Overtaken)) throw error;
        if (round >= MOST_ROUNDS) throw keptChanging();
        continue;
      }
      caller.onReceived?.();
      for (const path of plan.received) received.add(path);
      for (const path of await this.send(plan)) sent.add(path);

      this.takeNote(plan, passedOver);
      // What changed under the writer is a conflict or has come to rest, and a second look tells which.
      const wasBusy = round === 1 && this.skipped.some(({ reason }) => reason === 'busy');
      if ((plan.needsAnotherRound || wasBusy) && !isLast) continue;
      if (!this.isWaiting) this.synced = plan.survey.sides.draft.lstat(this.settings.dir);
      return this.outcome([...received], [...sent]);
    }
  }

  /** Whether something was left that will be able to cross in a moment. */
  get isWaiting(): boolean {
    return this.skipped.some(({ reason }) => reason === 'locked' || reason === 'busy');
  }

  /** Changes when other conflicts or skipped paths stand, or the folder's side of a conflict is edited again. */
  get standing(): string {
    return JSON.stringify([this.conflicts, this.skipped]);
  }

  outcome(received: string[] = [], sent: string[] = []): MirrorOutcome {
    return {
      dir: this.settings.dir,
      received: received.sort(compareText),
      sent: sent.sort(compareText),
      conflicts: this.conflicts.map(({ signature: _signature, ...conflict }) => conflict),
      skipped: this.skipped,
    };
  }

  /**
   * Settles conflicts in the store, from where the next sync sends the result. The folder's versions come in as one
   * command. To keep the store's, a second command puts those back. So either way, undo gives the other version.
   */
  async resolve(caller: Caller, { paths, keep }: ResolveMirrorOptions): Promise<string[]> {
    const chosen = this.conflicts.filter(({ path }) => paths.includes(path));
    const unknown = paths.filter((path) => !chosen.some((conflict) => conflict.path === path));
    if (unknown.length > 0) {
      throw fatal('not-found', `the mirror has reported no conflict at ${unknown.join(', ')}`, {
        paths: unknown,
      });
    }
    if (chosen.length === 0) return [];
    // What else the folder has changed comes in first, so that it is no part of these commands.
    const { received } = await this.sync(caller, 'both');
    const open = chosen.filter(({ path }) => this.conflicts.some((conflict) => conflict.path === path));
    const { plan } = await this.plan(caller, undefined, new Map(chosen.map((it) => [it.path, it.signature])));
    const stale = plan.conflicts.map(({ path }) => path).filter((path) => paths.includes(path));
    if (stale.length > 0 || open.length < chosen.length) throw changedSince(stale.length > 0 ? stale : paths);

    const { dir } = this.settings;
    const { base, draft, invocation } = plan.survey.sides;
    const gitDirs = chosen.filter(({ kind }) => kind === 'repository').map(({ path }) => placeOf(dir, path));
    const tipsInFolder = gitDirs.map((gitDir) => [gitDir, tipsOf(invocation, gitDir)] as const);
    for (const gitDir of gitDirs) keepTips(invocation, gitDir, tipsOf(caller.invocationOn(base), gitDir));

    const putBack = (volume: TreeVolume): void => {
      const overwritten = replay(volume, inverse(changesFor(changesOf(plan), dir, chosen)), () => false);
      if (overwritten.length > 0) throw new Overtaken();
      for (const [gitDir, tips] of tipsInFolder) keepTips(caller.invocationOn(volume), gitDir, tips);
    };
    draft.tree.snapshot();
    this.synced = undefined;
    try {
      await this.land(plan, "mirror: take the folder's version");
      const history = { label: "mirror: keep the store's version", cwd: dir, sameEffect };
      if (keep === 'store') await this.store.transact(putBack, history);
    } catch (error) {
      throw error instanceof Overtaken ? changedSince(paths) : error;
    }
    return keep === 'folder' ? [...received, ...plan.received] : [...received];
  }

  private async plan(
    caller: Caller,
    since: TreeNode | undefined,
    conceded?: ReadonlyMap<string, string>,
  ): Promise<{ plan: Plan; passedOver: ReadonlySet<string> }> {
    const { folder, settings } = this;
    const { dir } = settings;
    const { base, draft, agreements } = await this.store.transact((volume) => ({
      base: new Fork(volume),
      draft: new Fork(volume),
      agreements: new Agreements(volume, dir),
    }));
    const isKnown = agreements.knows(this.session);
    try {
      const names = await folder.list('');
      if (isKnown && names.length === 0 && heldMuch(agreements)) throw emptied();
      this.abilities ??= await folder.probe(temporaryName(agreements.mark, 0));
      if (!isKnown && !(draft.lstat(dir) && (await this.recognizes(agreements)))) agreements.clear();
    } catch (error) {
      throw folderError('', error);
    }
    if (!isKnown) {
      agreements.admit(this.session);
      makeDirectories(draft, dir);
    }
    checkDirectory(draft, dir);

    const invocation = caller.invocationOn(draft);
    const { abilities } = this;
    const plan = new Plan(
      new Survey({ settings, folder, abilities, agreements, base, draft, invocation }),
      conceded,
    );
    const planner = new WorkTreePlanner(plan, isKnown ? since : undefined);
    try {
      await planner.run();
    } catch (error) {
      throw draft.fault() ?? error;
    }
    return { plan, passedOver: planner.passedOver };
  }

  /**
   * Whether this is the folder that the agreements are about, which one file with its old stamp shows. Another folder,
   * or one in memory that a reload has emptied, must not pass for the old one with everything deleted or edited.
   */
  private async recognizes(agreements: Agreements): Promise<boolean> {
    let remembersFiles = false;
    for (const [path, { version, stamp }] of agreements.all()) {
      if (!isLeaf(version) || version === OBJECT) continue;
      remembersFiles = true;
      const entry = stamp && (await this.folder.look(path).catch(() => undefined));
      if (entry && entry.stamp === stamp) return true;
    }
    return !remembersFiles;
  }

  /** Stores what has come in, and what is about to go out, in one transaction. */
  private async land(plan: Plan, label?: string): Promise<void> {
    const { agreements, base, draft, invocation } = plan.survey.sides;
    const fault = draft.fault();
    if (fault) throw fault;
    for (const { path, inStore, inFolder } of outgoingOf(plan)) {
      const known = agreements.get(path);
      const agreement =
        known?.version === inFolder ? known : { version: inStore === OBJECT ? ABSENT : inFolder };
      agreements.set(path, { ...agreement, sending: inStore });
    }
    const changes = changesOf(plan);
    if (changes.length === 0 && agreements.isSaved) return;
    const gitDirs = plan.gitDirs
      .map(({ path }) => plan.survey.absolute(path))
      .filter((gitDir) => changes.some(({ path }) => isWithin(gitDir, path)));

    await this.store.transact(
      (volume) => {
        if (base.lstat(this.settings.dir)) checkDirectory(volume, this.settings.dir);
        // The files of a repository make sense only together, so a change to any of them counts.
        if (gitDirs.some((gitDir) => volume.version(gitDir) !== base.version(gitDir))) throw new Overtaken();
        if (replay(volume, changes, () => false).length > 0) throw new Overtaken();
        agreements.save(volume);
      },
      { label, cwd: this.settings.dir, sameEffect, signal: invocation.signal },
    );
  }

  /** What has gone out is remembered even if the rest fails. If that is lost too, `sending` stands in for it. */
  private async send(plan: Plan): Promise<string[]> {
    const { agreements, draft } = plan.survey.sides;
    try {
      return await send(plan);
    } catch (error) {
      throw draft.fault() ?? error;
    } finally {
      if (!agreements.isSaved) await this.store.transact((volume) => agreements.save(volume));
    }
  }

  /** What an earlier sync found still stands where this one did not look. */
  private takeNote({ conflicts, survey }: Plan, passedOver: ReadonlySet<string>): void {
    const merged = <T extends { path: string }>(old: readonly T[], found: readonly T[]): T[] => {
      const standing = old.filter(({ path }) =>
        [...leadingDirectories(path), path].some((it) => passedOver.has(it)),
      );
      const byPath = new Map([...standing, ...found].map((it) => [it.path, it]));
      return [...byPath.values()].sort((a, b) => compareText(a.path, b.path));
    };
    this.conflicts = merged(this.conflicts, conflicts);
    this.skipped = merged(this.skipped, survey.skipped);
  }
}

/** A folder that held many files, and is empty at once, is more likely unmounted than cleared. */
function heldMuch(agreements: Agreements): boolean {
  const files = [...agreements.all()].filter(([, { version }]) => isLeaf(version));
  return files.length >= MANY_FILES;
}

function emptied(): GitError {
  return fatal('folder-unavailable', 'the folder has become empty, so nothing was removed from the store', {
    hint: 'If it is unmounted, mount it and sync again. To fill it from the store, stop the mirror and start it again.',
  });
}

function changesOf({ survey: { sides } }: Plan): Change[] {
  return diffTrees(sides.base.tree.snapshot(), sides.draft.tree.snapshot()).changes;
}

function isPromised(node: TreeNode | undefined): boolean {
  return node?.type === 'file' && isReference(node.data) && node.data.promised !== undefined;
}

function checkDirectory(volume: TreeVolume, dir: string): void {
  if (volume.lstat(dir)?.type === 'directory' && volume.realpath(dir) === dir) return;
  throw fatal(
    'not-found',
    `the mirror's directory '${dir}' is gone from the store, or lies behind a symlink`,
    {
      hint: 'The folder was left as it is. Stop the mirror, and start it again to bring the files back.',
    },
  );
}

function keptChanging(): GitError {
  return fatal('changed-meanwhile', 'the store kept changing while the folder was read', {
    hint: 'Sync again.',
  });
}

function changedSince(paths: readonly string[]): GitError {
  return fatal('changed-meanwhile', `changed since the conflict was reported: ${paths.join(', ')}`, {
    paths: [...paths],
    hint: 'Look at both versions again.',
  });
}
