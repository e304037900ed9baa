import { fatal, usageError } from '../primitives/errors.ts';
import { resolvePath } from '../primitives/path.ts';
import { isDirectory } from '../storage/files.ts';
import type { Invocation, Setting } from '../repository/invocation.ts';

export interface GlobalLine {
  /** The surroundings as the options leave them. */
  readonly invocation: Invocation;
  /** The command's name and its words. */
  readonly argv: readonly string[];
  readonly explain: boolean;
  readonly preview: boolean;
}

/** The options that are another way to set an environment variable. */
const SWITCHES: Readonly<Record<string, Invocation['env']>> = {
  '--literal-pathspecs': { GIT_LITERAL_PATHSPECS: '1' },
  '--no-literal-pathspecs': { GIT_LITERAL_PATHSPECS: '0' },
  '--glob-pathspecs': { GIT_GLOB_PATHSPECS: '1' },
  '--noglob-pathspecs': { GIT_NOGLOB_PATHSPECS: '1' },
  '--icase-pathspecs': { GIT_ICASE_PATHSPECS: '1' },
  '--no-optional-locks': { GIT_OPTIONAL_LOCKS: '0' },
  // There is no pager, and replacement refs are never followed.
  '--no-pager': {},
  '-P': {},
  '--paginate': {},
  '-p': {},
  '--no-replace-objects': {},
};
const AS_COMMAND: Readonly<Record<string, string>> = {
  '--help': 'help',
  '-h': 'help',
  '--version': 'version',
  '-v': 'version',
};

/** Applies the options that stand before the command's name. */
export function applyGlobalOptions(invocation: Invocation, words: readonly string[]): GlobalLine {
  const argv = [...words];
  const modes = { explain: false, preview: false };
  const setEnv = (env: Invocation['env']): void => {
    invocation = { ...invocation, env: { ...invocation.env, ...env } };
  };
  const set = (setting: Setting): void => {
    invocation = { ...invocation, overrides: [...invocation.overrides, setting] };
  };

  while (argv[0]?.startsWith('-')) {
    const word = argv.shift() ?? '';
    const [, name = word, attached] = /^(--[^=]+)=(.*)$/s.exec(word) ?? [];
    const value = (): string => {
      const given = attached ?? argv.shift();
      if (given === undefined) throw usageError('invalid-argument', `no value given for '${name}' option`);
      return given;
    };
    if (AS_COMMAND[word]) return { invocation, argv: [AS_COMMAND[word], ...argv], ...modes };
    if (SWITCHES[word]) setEnv(SWITCHES[word]);
    else if (word === '--explain') modes.explain = true;
    else if (word === '--preview') modes.preview = true;
    else if (word === '--bare')
      setEnv({ GIT_DIR: invocation.env.GIT_DIR ?? invocation.cwd, GIT_IMPLICIT_WORK_TREE: '0' });
    else if (name === '--git-dir') setEnv({ GIT_DIR: value() });
    else if (name === '--work-tree') setEnv({ GIT_WORK_TREE: value() });
    else if (name === '-C') invocation = { ...invocation, cwd: changeDirectory(invocation, value()) };
    else if (name === '-c') set(parseSetting(value()));
    else if (name === '--config-env') set(settingFromEnv(invocation, value()));
    else
      throw usageError('unknown-option', `unknown option: ${word}`, { stderr: `unknown option: ${word}\n` });
  }
  return { invocation, argv, ...modes };
}

function changeDirectory({ volume, cwd }: Invocation, path: string): string {
  const target = volume.realpath(resolvePath(cwd, path));
  if (target !== undefined && isDirectory(volume, target)) return target;
  const reason = target === undefined ? 'No such file or directory' : 'Not a directory';
  throw fatal('not-found', `cannot change to '${path}': ${reason}`);
}

function parseSetting(text: string): Setting {
  const equals = text.indexOf('=');
  return equals < 0 ? [text, null] : [text.slice(0, equals), text.slice(equals + 1)];
}

function settingFromEnv({ env }: Invocation, text: string): Setting {
  const [, key, variable = ''] = /^(.*)=([^=]+)$/s.exec(text) ?? [];
  if (key === undefined) throw fatal('invalid-config', `invalid config format: ${text}`);
  const value = env[variable];
  if (value === undefined) {
    throw fatal('invalid-config', `missing environment variable '${variable}' for configuration '${key}'`);
  }
  return [key, value];
}
