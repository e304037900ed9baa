import { unshared } from '../../primitives/bytes.ts';
import { fatal } from '../../primitives/errors.ts';
import { decodeText } from '../../primitives/text.ts';
import { removeRecursively, writeText } from '../../storage/files.ts';
import { expandUserPath } from '../config/config.ts';
import type { SignatureFormat, SignInput } from '../programs/callbacks.ts';
import { programDirectory, runProgram } from '../programs/programs.ts';
import type { Repository } from '../repository.ts';
import { committer } from './identity.ts';

const PROGRAMS: Record<SignatureFormat, string> = { openpgp: 'gpg', x509: 'gpgsm', ssh: 'ssh-keygen' };

/**
 * A detached signature, without its last newline: from the host's signer, or from the program that `gpg.format`
 * names. By default the key is `user.signingKey`.
 */
export async function signatureOf(
  repo: Repository,
  payload: Uint8Array,
  chosenKey: string | undefined,
  subject: SignInput['subject'] = 'commit',
): Promise<string> {
  const { config, invocation } = repo;
  const format = config.text('gpg.format') ?? 'openpgp';
  if (!isFormat(format)) throw fatal('invalid-config', `invalid value for 'gpg.format': '${format}'`);
  const input = {
    subject,
    payload: unshared(payload),
    format,
    key: chosenKey ?? config.text('user.signingKey'),
  };
  const signature =
    (await invocation.callbacks?.sign(input, programDirectory(repo))) ?? (await signWithProgram(repo, input));
  return signature.replaceAll('\r', '').trimEnd();
}

/** The program that makes and checks signatures of a format. */
export function signingProgram({ config }: Repository, format: SignatureFormat): string {
  const general = format === 'openpgp' ? config.text('gpg.program') : undefined;
  return config.text(`gpg.${format}.program`) ?? general ?? PROGRAMS[format];
}

function isFormat(name: string): name is SignatureFormat {
  return Object.hasOwn(PROGRAMS, name);
}

async function signWithProgram(
  repo: Repository,
  { subject, payload, format, key }: SignInput,
): Promise<string> {
  const unsupported = (): Error =>
    fatal('unsupported', `signing a ${subject} needs a program, which cannot run here`, {
      hint: `Give \`openGit\` the function \`programs.sign\`, turn \`${subject}.gpgSign\` off, or pass \`--no-${subject === 'tag' ? '' : 'gpg-'}sign\`.`,
    });
  if ((repo.invocation.programs ?? repo.invocation.callbacks) === undefined) throw unsupported();

  const sign = async (args: readonly string[]): Promise<string> => {
    const result = await runProgram(repo, signingProgram(repo, format), args, {
      stdin: payload,
      output: 'capture',
    });
    if (result === undefined) throw unsupported();
    if (result.exitCode === 0 && result.stdout.length > 0) return decodeText(result.stdout);
    const message = 'gpg failed to sign the data';
    const consequence =
      subject === 'tag' ? 'error: unable to sign the tag' : 'fatal: failed to write commit object';
    throw fatal('program-failed', message, { stderr: `error: ${message}\n${consequence}\n` });
  };
  if (format === 'ssh')
    return withKeyFile(repo, key, (file) => sign(['-q', '-Y', 'sign', '-n', 'git', '-f', file]));
  const { name, email } = committer(repo);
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
