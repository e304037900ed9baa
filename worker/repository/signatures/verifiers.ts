// Checks signatures with gpg, gpgsm and ssh-keygen, where processes can start.

import { formatDate } from '../../primitives/dates/format.ts';
import { resolvePath } from '../../primitives/path.ts';
import { decodeText, splitLines } from '../../primitives/text.ts';
import { signingProgram } from '../commits/signing.ts';
import { expandUserPath } from '../config/config.ts';
import { parseSignature } from '../objects/commit.ts';
import type { Trust, Verdict, VerifyInput } from '../programs/callbacks.ts';
import { programDirectory, runProcess } from '../programs/programs.ts';
import type { Repository } from '../repository.ts';

/** A verdict, with the lines that the program printed for other programs. */
export interface ProgramVerdict extends Verdict {
  readonly raw?: string;
}

/** Stands among a program's arguments for the file that holds the signature. No real argument can have a NUL. */
const SIGNATURE_FILE = '\0';

const GPG_STATUSES = new Map<string, Verdict['status']>([
  ['GOODSIG', 'good'],
  ['BADSIG', 'bad'],
  ['EXPSIG', 'expired'],
  ['EXPKEYSIG', 'expired-key'],
  ['REVKEYSIG', 'revoked-key'],
  ['ERRSIG', 'unchecked'],
]);

/** From least to most. */
export const TRUST_LEVELS: readonly Trust[] = ['undefined', 'never', 'marginal', 'fully', 'ultimate'];

export function verifyWithProgram(repo: Repository, input: VerifyInput): ProgramVerdict {
  return input.format === 'ssh' ? verifyWithSsh(repo, input) : verifyWithGpg(repo, input);
}

function verifyWithGpg(repo: Repository, input: VerifyInput): ProgramVerdict {
  const keyFormat = input.format === 'openpgp' ? ['--keyid-format=long'] : [];
  const args = [...keyFormat, '--status-fd=1', '--verify', SIGNATURE_FILE, '-'];
  const { succeeded, stdout: raw, stderr: report } = run(repo, input, args);
  const lines = splitLines(raw).flatMap((line) => {
    const [prefix, keyword = '', ...fields] = line.split(' ');
    return prefix === '[GNUPG:]' ? [{ keyword, fields }] : [];
  });
  const [judged, ...others] = lines.filter(({ keyword }) => GPG_STATUSES.has(keyword));
  // Of several signatures, a good one must not speak for the rest.
  if (judged === undefined || others.length > 0) return { status: 'unchecked', report, raw };

  const claimed = GPG_STATUSES.get(judged.keyword) ?? 'unchecked';
  const status = claimed === 'good' && !succeeded ? 'unchecked' : claimed;
  const [key, ...name] = judged.fields;
  const valid = lines.find(({ keyword }) => keyword === 'VALIDSIG')?.fields;
  const hasTrust = (level: Trust): boolean =>
    lines.some(({ keyword }) => keyword === `TRUST_${level.toUpperCase()}`);
  return {
    status,
    key,
    signer: claimed === 'unchecked' ? undefined : name.join(' '),
    fingerprint: valid?.[0],
    primaryFingerprint: valid?.[9],
    trust: TRUST_LEVELS.find(hasTrust) ?? 'undefined',
    report,
    raw,
  };
}

/** A signature is good for a signer whom the file of allowed signers names for its key, at the time of signing. */
function verifyWithSsh(repo: Repository, input: VerifyInput): ProgramVerdict {
  const allowed = pathSetting(repo, 'gpg.ssh.allowedSignersFile');
  if (allowed === undefined) {
    const problem =
      'gpg.ssh.allowedSignersFile needs to be configured and exist for ssh signature verification';
    repo.invocation.warn(problem, 'error');
    return { status: 'unchecked', report: '' };
  }
  const signed = ['-s', SIGNATURE_FILE, ...verifyTime(repo, input)];
  const found = run(repo, input, ['-Y', 'find-principals', '-f', allowed, ...signed]);
  const principals = found.succeeded ? splitLines(found.stdout).filter(Boolean) : [];
  if (principals.length === 0) {
    const checked = run(repo, input, ['-Y', 'check-novalidate', '-n', 'git', ...signed]);
    return sshVerdict(checked, undefined, found.stderr);
  }

  const options = ['-n', 'git', '-f', allowed, ...signed, ...revocations(repo)];
  let verdict: ProgramVerdict = { status: 'bad' };
  for (const principal of principals) {
    verdict = sshVerdict(
      run(repo, input, ['-Y', 'verify', '-I', principal, ...options]),
      principal,
      found.stderr,
    );
    if (verdict.status === 'good') break;
  }
  return verdict;
}

function sshVerdict(checked: Ran, signer: string | undefined, earlierErrors: string): ProgramVerdict {
  const report = (checked.stdout + earlierErrors + checked.stderr).replaceAll('\r', '');
  const key = /^Good "git" signature .* key (\S+)$/m.exec(checked.stdout)?.[1];
  if (!checked.succeeded || key === undefined) return { status: 'bad', trust: 'never', report };
  const trust = signer === undefined ? 'undefined' : 'fully';
  return { status: 'good', signer, key, fingerprint: key, trust, report };
}

/** The committer's or tagger's time, which ssh-keygen reads in the local zone. */
function verifyTime({ invocation }: Repository, { subject, payload }: VerifyInput): string[] {
  const [headers = ''] = decodeText(payload).split('\n\n', 1);
  const line = (subject === 'tag' ? /^tagger (.*)$/m : /^committer (.*)$/m).exec(headers)?.[1];
  const moment = parseSignature(line ?? '');
  if (moment.time === 0) return [];
  return [`-Overify-time=${formatDate(invocation, moment, 'format-local:%Y%m%d%H%M%S')}`];
}

function revocations(repo: Repository): string[] {
  const file = pathSetting(repo, 'gpg.ssh.revocationFile');
  if (file === undefined) return [];
  if (repo.volume.stat(resolvePath(programDirectory(repo), file)) !== undefined) return ['-r', file];
  repo.invocation.warn(`ssh signing revocation file configured but not found: ${file}`);
  return [];
}

function pathSetting({ config, invocation }: Repository, key: string): string | undefined {
  const path = config.text(key);
  return path === undefined ? undefined : expandUserPath(invocation, path);
}

interface Ran {
  readonly succeeded: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** The payload is the program's input. The signature's file is the shell's to make, as the repository may be read-only. */
function run(repo: Repository, { format, payload, signature }: VerifyInput, args: readonly string[]): Ran {
  const words = [signingProgram(repo, format), ...args];
  const line = words.map((word, at) => (word === SIGNATURE_FILE ? '"$file"' : `"\${${at + 2}}"`)).join(' ');
  const script = `file=$(mktemp) || exit; trap 'rm "$file"' EXIT; printf %s "$1" >"$file" && ${line}`;
  const values = [signature, ...words].map((value) => value.replaceAll('\0', ''));
  const result = runProcess(repo, '/bin/sh', ['-c', script, 'sh', ...values], {
    stdin: payload,
    output: 'capture',
    errors: 'capture',
  });
  return {
    succeeded: result?.exitCode === 0,
    stdout: decodeText(result?.stdout ?? new Uint8Array()),
    stderr: decodeText(result?.stderr ?? new Uint8Array()),
  };
}
