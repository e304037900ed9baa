import {
  changesAnywhere,
  changesRepository,
  readsAnywhere,
  readsRepository,
  type Operation,
} from './call-declaration.ts';

/** Every typed command, by its path in the public API. Each is loaded when it is first used. */
// prettier-ignore
export const operations = {
  'git.init': changesAnywhere(() => import('../commands/init.ts'), (it) => it.init),
  'git.importZip': changesAnywhere(() => import('../commands/import.ts'), (it) => it.importZip),
  'git.importFolder': changesAnywhere(() => import('../commands/import.ts'), (it) => it.importFolder),
  'git.importLightningFs': changesAnywhere(() => import('../commands/import.ts'), (it) => it.importLightningFs),
  'git.exportZip': readsAnywhere(() => import('../commands/export.ts'), (it) => it.exportZip),
  'git.clone': changesAnywhere(() => import('../commands/clone.ts'), (it) => it.clone),
  'git.listRemoteRefs': readsAnywhere(() => import('../commands/ls-remote.ts'), (it) => it.listRemoteRefs),

  'repo.head': readsRepository(() => import('../commands/head.ts'), (it) => it.readHead),
  'repo.switch': changesRepository(() => import('../commands/switch.ts'), (it) => it.switchTo),
  'repo.checkout': changesRepository(() => import('../commands/checkout.ts'), (it) => it.checkout),
  'repo.restore': changesRepository(() => import('../commands/restore.ts'), (it) => it.restore),
  'repo.status': readsRepository(() => import('../commands/status.ts'), (it) => it.status),
  'repo.add': changesRepository(() => import('../commands/add.ts'), (it) => it.add),
  'repo.commit': changesRepository(() => import('../commands/commit.ts'), (it) => it.commit),
  'repo.reset': changesRepository(() => import('../commands/reset.ts'), (it) => it.reset),
  'repo.fetch': changesRepository(() => import('../commands/fetch.ts'), (it) => it.fetch),
  'repo.push': changesRepository(() => import('../commands/push.ts'), (it) => it.push, (it) => it.checkPushed),
  'repo.log': readsRepository(() => import('../commands/log.ts'), (it) => it.log),
  'repo.diff': readsRepository(() => import('../commands/diff.ts'), (it) => it.diff),
  'repo.clean': changesRepository(() => import('../commands/clean.ts'), (it) => it.clean),
  'repo.pull': changesRepository(() => import('../commands/pull.ts'), (it) => it.pull),
  'repo.gc': changesRepository(() => import('../commands/gc.ts'), (it) => it.gc),
  'repo.fsck': readsRepository(() => import('../commands/fsck.ts'), (it) => it.fsck),

  'repo.undo': changesAnywhere(() => import('../commands/undo.ts'), (it) => it.undo),
  'repo.redo': changesAnywhere(() => import('../commands/undo.ts'), (it) => it.redo),
  'repo.history.list': readsAnywhere(() => import('../commands/undo.ts'), (it) => it.listHistory),
  'repo.history.clear': readsAnywhere(() => import('../commands/undo.ts'), (it) => it.clearHistory),

  'repo.branch.list': readsRepository(() => import('../commands/branch.ts'), (it) => it.listBranches),
  'repo.branch.create': changesRepository(() => import('../commands/branch.ts'), (it) => it.createBranch),
  'repo.branch.delete': changesRepository(() => import('../commands/branch.ts'), (it) => it.deleteBranches),
  'repo.branch.rename': changesRepository(() => import('../commands/branch.ts'), (it) => it.renameBranch),
  'repo.branch.copy': changesRepository(() => import('../commands/branch.ts'), (it) => it.copyBranch),
  'repo.branch.setUpstream': changesRepository(() => import('../commands/branch.ts'), (it) => it.setUpstream),
  'repo.branch.unsetUpstream': changesRepository(() => import('../commands/branch.ts'), (it) => it.unsetUpstream),

  'repo.tag.list': readsRepository(() => import('../commands/tag.ts'), (it) => it.listTags),
  'repo.tag.create': changesRepository(() => import('../commands/tag.ts'), (it) => it.createTag),
  'repo.tag.delete': changesRepository(() => import('../commands/tag.ts'), (it) => it.deleteTags),

  'repo.ref.list': readsRepository(() => import('../commands/for-each-ref.ts'), (it) => it.listRefs),

  'repo.sparse.list': readsRepository(() => import('../commands/sparse-checkout.ts'), (it) => it.listSparse),
  'repo.sparse.set': changesRepository(() => import('../commands/sparse-checkout.ts'), (it) => it.setSparse),
  'repo.sparse.add': changesRepository(() => import('../commands/sparse-checkout.ts'), (it) => it.addSparse),
  'repo.sparse.reapply': changesRepository(() => import('../commands/sparse-checkout.ts'), (it) => it.reapplySparse),
  'repo.sparse.disable': changesRepository(() => import('../commands/sparse-checkout.ts'), (it) => it.disableSparse),

  'repo.remote.list': readsRepository(() => import('../commands/remote.ts'), (it) => it.listRemotes),
  'repo.remote.add': changesRepository(() => import('../commands/remote.ts'), (it) => it.addRemote),
  'repo.remote.delete': changesRepository(() => import('../commands/remote.ts'), (it) => it.deleteRemote),
  'repo.remote.rename': changesRepository(() => import('../commands/remote.ts'), (it) => it.renameRemote),
  'repo.remote.setUrl': changesRepository(() => import('../commands/remote.ts'), (it) => it.setRemoteUrl),

  'repo.file.read': readsRepository(() => import('../commands/read-file.ts'), (it) => it.readFile),
  'repo.file.listIgnored': readsRepository(() => import('../commands/check-ignore.ts'), (it) => it.listIgnored),
  'repo.file.list': readsRepository(() => import('../commands/ls-files.ts'), (it) => it.lsFiles),
  'repo.file.delete': changesRepository(() => import('../commands/rm.ts'), (it) => it.rm),
  'repo.file.move': changesRepository(() => import('../commands/mv.ts'), (it) => it.mv),
  'repo.file.blame': readsRepository(() => import('../commands/blame.ts'), (it) => it.blame),

  'repo.hunk.list': readsRepository(() => import('../commands/hunk.ts'), (it) => it.listHunks),
  'repo.hunk.apply': changesRepository(() => import('../commands/hunk.ts'), (it) => it.applyHunks),

  'repo.tree.list': readsRepository(() => import('../commands/ls-tree.ts'), (it) => it.listTree),

  'repo.revision.resolve': readsRepository(() => import('../commands/rev-parse.ts'), (it) => it.resolve),
  'repo.revision.listMergeBases': readsRepository(() => import('../commands/merge-base.ts'), (it) => it.listMergeBases),
  'repo.revision.describe': readsRepository(() => import('../commands/describe.ts'), (it) => it.describe),

  'repo.config.list': readsAnywhere(() => import('../commands/config.ts'), (it) => it.listConfig),
  'repo.config.get': readsAnywhere(() => import('../commands/config.ts'), (it) => it.getConfig),
  'repo.config.set': changesAnywhere(() => import('../commands/config.ts'), (it) => it.setConfig),
  'repo.config.add': changesAnywhere(() => import('../commands/config.ts'), (it) => it.addConfig),
  'repo.config.delete': changesAnywhere(() => import('../commands/config.ts'), (it) => it.deleteConfig),

  'repo.worktree.list': readsRepository(() => import('../commands/worktree.ts'), (it) => it.listAllWorktrees),
  'repo.worktree.add': changesRepository(() => import('../commands/worktree.ts'), (it) => it.addWorktree),
  'repo.worktree.delete': changesRepository(() => import('../commands/worktree.ts'), (it) => it.deleteWorktree),
  'repo.worktree.move': changesRepository(() => import('../commands/worktree.ts'), (it) => it.moveWorktree),
  'repo.worktree.lock': changesRepository(() => import('../commands/worktree.ts'), (it) => it.lockWorktree),
  'repo.worktree.unlock': changesRepository(() => import('../commands/worktree.ts'), (it) => it.unlockWorktree),
  'repo.worktree.prune': changesRepository(() => import('../commands/worktree.ts'), (it) => it.pruneWorktrees),
  'repo.worktree.repair': changesRepository(() => import('../commands/worktree.ts'), (it) => it.repairWorktrees),

  'repo.reflog.list': readsRepository(() => import('../commands/reflog.ts'), (it) => it.listReflog),

  'repo.stash.list': readsRepository(() => import('../commands/stash.ts'), (it) => it.listStashes),
  'repo.stash.push': changesRepository(() => import('../commands/stash.ts'), (it) => it.pushStash),
  'repo.stash.apply': changesRepository(() => import('../commands/stash.ts'), (it) => it.applyStash),
  'repo.stash.pop': changesRepository(() => import('../commands/stash.ts'), (it) => it.popStash),
  'repo.stash.delete': changesRepository(() => import('../commands/stash.ts'), (it) => it.deleteStash),
  'repo.stash.clear': changesRepository(() => import('../commands/stash.ts'), (it) => it.clearStashes),

  'repo.merge.start': changesRepository(() => import('../commands/merge.ts'), (it) => it.merge),
  'repo.merge.continue': changesRepository(() => import('../commands/merge.ts'), (it) => it.continueMerge),
  'repo.merge.abort': changesRepository(() => import('../commands/merge.ts'), (it) => it.abortMerge),
  'repo.merge.quit': changesRepository(() => import('../commands/merge.ts'), (it) => it.quitMerge),

  'repo.cherryPick.start': changesRepository(() => import('../commands/cherry-pick.ts'), (it) => it.cherryPick),
  'repo.cherryPick.continue': changesRepository(() => import('../commands/cherry-pick.ts'), (it) => it.continueCherryPick),
  'repo.cherryPick.skip': changesRepository(() => import('../commands/cherry-pick.ts'), (it) => it.skipCherryPick),
  'repo.cherryPick.abort': changesRepository(() => import('../commands/cherry-pick.ts'), (it) => it.abortCherryPick),
  'repo.cherryPick.quit': changesRepository(() => import('../commands/cherry-pick.ts'), (it) => it.quitCherryPick),

  'repo.revert.start': changesRepository(() => import('../commands/revert.ts'), (it) => it.revert),
  'repo.revert.continue': changesRepository(() => import('../commands/revert.ts'), (it) => it.continueRevert),
  'repo.revert.skip': changesRepository(() => import('../commands/revert.ts'), (it) => it.skipRevert),
  'repo.revert.abort': changesRepository(() => import('../commands/revert.ts'), (it) => it.abortRevert),
  'repo.revert.quit': changesRepository(() => import('../commands/revert.ts'), (it) => it.quitRevert),

  'repo.rebase.plan': readsRepository(() => import('../commands/rebase.ts'), (it) => it.planRebase),
  'repo.rebase.start': changesRepository(() => import('../commands/rebase.ts'), (it) => it.rebase),
  'repo.rebase.continue': changesRepository(() => import('../commands/rebase.ts'), (it) => it.continueRebase),
  'repo.rebase.skip': changesRepository(() => import('../commands/rebase.ts'), (it) => it.skipRebase),
  'repo.rebase.abort': changesRepository(() => import('../commands/rebase.ts'), (it) => it.abortRebase),
  'repo.rebase.quit': changesRepository(() => import('../commands/rebase.ts'), (it) => it.quitRebase),

  'repo.submodule.list': readsRepository(() => import('../commands/submodule.ts'), (it) => it.listSubmodules),
  'repo.submodule.add': changesRepository(() => import('../commands/submodule.ts'), (it) => it.addSubmodule),
  'repo.submodule.init': changesRepository(() => import('../commands/submodule.ts'), (it) => it.initSubmodules),
  'repo.submodule.update': changesRepository(() => import('../commands/submodule.ts'), (it) => it.updateSubmodules),
  'repo.submodule.sync': changesRepository(() => import('../commands/submodule.ts'), (it) => it.syncSubmodules),
  'repo.submodule.deinit': changesRepository(() => import('../commands/submodule.ts'), (it) => it.deinitSubmodules),
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof operations;
export type OptionsOf<Name extends OperationName> =
  (typeof operations)[Name] extends Operation<infer Options> ? NonNullable<Options> : never;
export type OutcomeOf<Name extends OperationName> =
  (typeof operations)[Name] extends Operation<never, infer Outcome> ? Outcome : never;
