import { fatal } from '../../primitives/errors.ts';
import { decodeText } from '../../primitives/text.ts';
import { removeRecursively, writeText } from '../../storage/files.ts';
import { expandUserPath } from '../config/config.ts';
import { committer } from './identity.ts';
import { runProgram } from '../programs/programs.ts';
import type { Repository } from '../repository.ts';

const PROGRAMS = new Map(Object.entries({ openpgp: 'gpg', x509: 'gpgsm', ssh: 'ssh-keygen' }));

/** A detached signature from the program that `gpg.format` names. By default the key is `user.signingKey`. */
export async function signatureOf(
  repo: Repository,
  payload: Uint8Array,
  chosenKey: string | undefined,
  subject: 'commit' | 'tag' = 'commit',
): Promise<string> {
  const { config } = repo;
  if (repo.invocation.programs === undefined) {
    throw fatal('unsupported', `signing a ${subject} needs a program, which cannot run here`, {
      hint: `Turn \`${subject}.gpgSign\` off, or pass \`--no-${subject === 'tag' ? '' : 'gpg-'}sign\`.`,
    });
  }
  const format = config.text('gpg.format') ?? 'openpgp';
  const program =
    config.text(`gpg.${format}.program`) ??
    (format === 'openpgp' ? config.text('gpg.program') : undefined) ??
    PROGRAMS.get(format);
  if (program === undefined) throw fatal('invalid-config', `invalid value for 'gpg.format': '${format}'`);
  const sign = async (args: readonly string[]): Promise<string> => {
    const result = await runProgram(repo, program, args, { stdin: payload, output: 'capture' });
    if (result?.exitCode === 0 && result.stdout.length > 0)
      return decodeText(result.stdout).replaceAll('\r', '').trimEnd();
    const message = 'gpg failed to sign the data';
    const consequence =
      subject === 'tag' ? 'error: unable to sign the tag' : 'fatal: failed to write commit object';
    throw fatal('program-failed', message, { stderr: `error: ${message}\n${consequence}\n` });
  };

  const key = chosenKey ?? config.text('user.signingKey');
  if (format === 'ssh')
    return withKeyFile(repo, key, (file) => sign(['-q', '-Y', 'sign', '-n', 'git', '-f', file]));
  const { name, email } = committer(repo);
  // That is gpg's `--detach-sign --sign --armor --local-user`.
  return sign(['-bsau', key ?? `${name} <${email}>`]);
}

/**
 * Calls `use` with a file that holds an SSH key. `key` is a file's name, or a public key, which gets a
 * temporary file.
 */
async function withKeyFile(
  repo: Repository,
  key: string | undefined,
  use: (file: string) => Promise<string>,
): Promise<string> {
  if (key === undefined) throw fatal('invalid-config', 'user.signingKey needs to be set for ssh signing');
  if (!/^(key::|ssh-)/.test(key)) return use(expandUserPath(repo.invocation, key));
  const file = `${repo.gitDir}/SIGNING_KEY`;
  writeText(repo.volume, file, key.replace(/^key::/, ''));
  try {
    return await use(file);
  } finally {
    removeRecursively(repo.volume, file);
  }
}
