import type { Git } from '../../client/index.ts';
import { unlessMissing } from '../files.ts';

/** A directory in a store, and ways to look at it that change nothing. */
export class Place {
  constructor(
    readonly git: Git,
    readonly directory: string,
  ) {}

  /** What git prints, or undefined if it fails. */
  async attempt(...argv: string[]): Promise<string | undefined> {
    const { exitCode, stdout } = await this.run(argv);
    return exitCode === 0 ? stdout : undefined;
  }

  /** What git prints. If it fails, its message is thrown. */
  async output(argv: readonly string[], stdin = ''): Promise<string> {
    const { exitCode, stdout, stderr } = await this.run(argv, stdin);
    if (exitCode !== 0) throw new Error(stderr.trim().replace(/^(fatal|error): /, ''));
    return stdout;
  }

  /** The commit that a revision names, if any. */
  async commit(revision: string): Promise<string | undefined> {
    const peeled = async (name: string): Promise<string | undefined> =>
      (await this.attempt('rev-parse', '--quiet', '--verify', name))?.trim();
    if (revision.startsWith('-')) return undefined;
    // A suffix would be taken for part of the text in `:/text`.
    const name = revision.includes(':') ? await peeled(revision) : revision;
    return name ? peeled(`${name}^{commit}`) : undefined;
  }

  readText(path: string): Promise<string | undefined> {
    return unlessMissing(this.git.fs.promises.readFile(path, 'utf8'));
  }

  private run(argv: readonly string[], stdin = ''): ReturnType<Git['run']> {
    return this.git.run(argv, { cwd: this.directory, stdin, env: { GIT_OPTIONAL_LOCKS: '0' } });
  }
}

/** Lets the page draw and take input, between two stretches of work on a large repository. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}
