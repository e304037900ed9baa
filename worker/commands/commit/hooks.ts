import { refusal } from '../../primitives/errors.ts';
import type { Signature } from '../../repository/objects/commit.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { findHook, runHook } from '../../repository/programs/programs.ts';
import type { Repository } from '../../repository/repository.ts';
import type { Contents } from './contents.ts';

/** Runs a commit's hooks, telling each the author and the index that is being committed. */
export class Hooks {
  constructor(
    private readonly repo: Repository,
    private readonly contents: Contents,
    private readonly author: Signature,
    private readonly isEdited: boolean,
  ) {}

  /** Runs a hook that can stop the commit. */
  async check(name: string, args: readonly string[] = []): Promise<void> {
    const { repo, contents } = this;
    if (findHook(repo, name) === undefined) return;
    const canRun = (repo.invocation.programs ?? repo.invocation.callbacks) !== undefined;
    const env = canRun ? this.hookEnvironment(contents.indexFileForPrograms()) : {};
    const exitCode = await runHook(repo, name, args, { env });
    if (exitCode !== 0)
      throw refusal('program-failed', `the '${name}' hook refused the commit`, { stderr: '' });
    if (canRun && name === 'pre-commit') contents.readBack();
  }

  /** Runs a hook whose exit code does not matter, since the commit is already made. */
  async notify(name: string, args: readonly string[] = [], stdin?: Uint8Array): Promise<void> {
    const { repo } = this;
    await runHook(repo, name, args, { env: this.hookEnvironment(repo.displayPath(repo.indexPath)), stdin });
  }

  /** The environment variables for an editor that is a program. */
  editorEnvironment(): Invocation['env'] {
    return this.repo.invocation.programs === undefined
      ? {}
      : this.environment(this.contents.indexFileForPrograms());
  }

  private hookEnvironment(indexFile: string): Invocation['env'] {
    return { ...this.environment(indexFile), ...(this.isEdited ? {} : { GIT_EDITOR: ':' }) };
  }

  private environment(indexFile: string): Invocation['env'] {
    const { name, email, time, zone } = this.author;
    return {
      GIT_INDEX_FILE: indexFile,
      GIT_AUTHOR_NAME: name,
      GIT_AUTHOR_EMAIL: email,
      GIT_AUTHOR_DATE: `@${time} ${zone}`,
    };
  }
}
