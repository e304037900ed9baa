import { decodeText } from '../primitives/text.ts';
import type { Credentials, Invocation, Programs } from '../repository/invocation.ts';

/** `$1` is the prompt, and `$2` the `stty` setting for the answer. */
const TERMINAL_PROMPT = `sh -c 'exec 2>/dev/null; exec </dev/tty 2>/dev/tty; saved=$(stty -g); trap "stty $saved" EXIT; trap exit INT
stty "$2"; printf %s "$1" >&2; IFS= read -r answer || exit; [ "$2" = echo ] || echo >&2; printf %s "$answer"' prompt`;

/** Asks for a user name and a password as git does: through `GIT_ASKPASS`, or else on the terminal. */
export function askCredentials(
  programs: Programs,
  { cwd, env }: Pick<Invocation, 'cwd' | 'env'>,
  url: string,
  knownName?: string,
): Credentials | undefined {
  const ask = (what: string, echo: 'echo' | '-echo'): string | undefined => {
    const prompt = `${what} for '${new URL(url).origin}': `;
    const helper = env.GIT_ASKPASS || env.SSH_ASKPASS;
    if (!helper && /^(0|false|no|off)$/i.test(env.GIT_TERMINAL_PROMPT ?? '')) return undefined;
    const { exitCode, stdout } = helper
      ? programs.run(helper, [prompt], { cwd, env, output: 'capture' })
      : programs.run(TERMINAL_PROMPT, [prompt, echo], { cwd, env, output: 'capture', shell: true });
    return exitCode === 0 ? decodeText(stdout).split(/\r?\n/)[0] : undefined;
  };
  const username = knownName ?? ask('Username', 'echo');
  const password = username === undefined ? undefined : ask('Password', '-echo');
  return password === undefined ? undefined : { username, password };
}
