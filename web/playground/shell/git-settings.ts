import type { EditRequest, Handle, RunOptions } from '../../client/index.ts';
import { commandIndex, commandName } from './git-command.ts';

/** An editor that starts with one of these is a script. Any other is taken for one that a person types in. */
const SCRIPTED_EDITOR =
  /^(true|false|:|cat|sed|awk|echo|printf|cp|mv|tee|touch|sh|bash|\.{0,2}\/\S*\.sh|\.\/\S+)(\s|$)/;

/** The settings that a git command would run with, as far as the shell has to know them. */
export class GitSettings {
  constructor(
    private readonly git: Handle,
    private readonly argv: readonly string[],
    private readonly where: Pick<RunOptions, 'cwd' | 'env'>,
  ) {}

  /** What the command stands for, if it is an alias. */
  async alias(): Promise<string | undefined> {
    const name = commandName(this.argv);
    const alias = name === undefined ? undefined : await this.ask('config', '--get', `alias.${name}`);
    if (alias === undefined || name === undefined) return undefined;
    // No alias can hide one of git's own commands.
    const env = { GIT_CONFIG_GLOBAL: '/dev/null', GIT_DIR: '/dev/null' };
    const { stdout } = await this.git.run([name, '-h'], { env });
    return stdout.startsWith('usage: ') ? undefined : alias;
  }

  /** Whether the command, with `alias` for its name, can be taken back together with the rest of a line. */
  async fitsInGroup(alias: string | undefined): Promise<boolean> {
    const name = commandName(alias?.trim().split(/\s+/) ?? this.argv);
    if (name === 'undo' || name === 'redo') return false;
    if (name !== 'push' && name !== 'lfs') return true;
    const urls = await this.ask('config', '--get-regexp', String.raw`^(remote\..*url|url\..*insteadof)$`);
    return ![...this.argv, alias, urls].join(' ').includes('://');
  }

  /** Where a `!` alias runs, and the way from there to the current directory. */
  async aliasDirectory(): Promise<{ top: string | undefined; prefix: string }> {
    const [top, prefix = ''] =
      (await this.ask('rev-parse', '--show-toplevel', '--show-prefix'))?.split('\n') ?? [];
    return { top, prefix };
  }

  /** The editor's command line, if it is one that needs no person, such as `sed -i s/pick/edit/`. */
  async scriptedEditor({ purpose }: EditRequest): Promise<string | undefined> {
    const { env = {} } = this.where;
    const forTodoList =
      purpose === 'todo-list'
        ? (env.GIT_SEQUENCE_EDITOR ?? (await this.ask('config', 'sequence.editor')))
        : undefined;
    const editor =
      forTodoList ?? env.GIT_EDITOR ?? (await this.ask('config', 'core.editor')) ?? env.VISUAL ?? env.EDITOR;
    return SCRIPTED_EDITOR.test(editor ?? '') ? editor : undefined;
  }

  /** Runs another command after this one's `-c` and `-C`, and gives what it prints. */
  private async ask(...words: string[]): Promise<string | undefined> {
    const options = this.argv.slice(0, Math.max(commandIndex(this.argv), 0));
    const { exitCode, stdout } = await this.git.run([...options, ...words], this.where);
    return exitCode === 0 ? stdout.replace(/\n$/, '') : undefined;
  }
}
