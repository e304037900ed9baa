import { fatal } from '../../primitives/errors.ts';
import type { Oid } from '../objects/oid.ts';
import type { SignatureFormat, Trust, Verdict } from '../programs/callbacks.ts';
import { programDirectory } from '../programs/programs.ts';
import type { Repository } from '../repository.ts';
import { splitSignedCommit, splitSignedTag, type Signed } from './signed.ts';
import { TRUST_LEVELS, verifyWithProgram, type ProgramVerdict } from './verifiers.ts';

/** What is known of an object's signature. */
export interface Verification {
  readonly oid: Oid;
  /** Whether git would accept it: it is good, and its key is trusted as far as `gpg.minTrustLevel` asks. */
  readonly valid: boolean;
  /** `unchecked` is for a signature that cannot be judged, as when its key or a verifier is missing. */
  readonly status: Verdict['status'] | 'unsigned';
  readonly format: SignatureFormat | undefined;
  readonly signer: string | undefined;
  readonly key: string | undefined;
  readonly fingerprint: string | undefined;
  readonly primaryFingerprint: string | undefined;
  readonly trust: Trust;
  /** The verifier's lines for a person. */
  readonly report: string;
}

/** A verification, with what the command line prints beside it. */
export interface CheckedSignature {
  readonly verification: Verification;
  /** The object without its signature. */
  readonly payload: Uint8Array;
  /** The verifier's lines for other programs. */
  readonly raw: string;
}

const WORDS: Record<Verdict['status'], string> = {
  good: 'Good signature',
  bad: 'BAD signature',
  expired: 'Expired signature',
  'expired-key': 'Signature by an expired key',
  'revoked-key': 'Signature by a revoked key',
  unchecked: 'Unchecked signature',
};

/** Checks the signature of a commit or a tag object: by the host's verifier, or else by git's programs. */
export function checkSignature(repo: Repository, oid: Oid): CheckedSignature {
  const { type, bytes } = repo.objects.read(oid);
  const signed = type === 'tag' ? splitSignedTag(bytes) : splitSignedCommit(bytes);
  const verdict = signed && verdictOn(repo, signed);
  const { signer, key, fingerprint, primaryFingerprint } = verdict ?? {};
  const status = verdict?.status ?? 'unsigned';
  const trust = verdict?.trust ?? (status === 'good' ? 'fully' : 'undefined');
  const report = verdict === undefined ? '' : reportOf(verdict);
  // A sound SSH signature says nothing unless its key is known: anybody can make one.
  const isStranger = signed?.format === 'ssh' && trust === 'undefined';
  const valid = status === 'good' && !isStranger && TRUST_LEVELS.indexOf(trust) >= leastTrust(repo);
  const format = signed?.format;
  return {
    verification: { oid, valid, status, format, signer, key, fingerprint, primaryFingerprint, trust, report },
    payload: signed?.payload ?? bytes,
    raw: verdict?.raw ?? report,
  };
}

function verdictOn(repo: Repository, signed: Signed): ProgramVerdict {
  const { format } = signed;
  if (format === undefined) return { status: 'unchecked', report: 'The signature is of no known format.' };
  const { callbacks, programs } = repo.invocation;
  const verdict = callbacks?.verify({ ...signed, format }, programDirectory(repo));
  if (verdict !== undefined) return verdict;
  if (programs !== undefined) return verifyWithProgram(repo, { ...signed, format });
  return { status: 'unchecked', report: 'The signature was not checked, as there is no verifier here.' };
}

function reportOf({ status, signer, key, report }: Verdict): string {
  const from = signer === undefined ? '' : ` from "${signer}"`;
  const text = report ?? `${WORDS[status]}${from}${key === undefined ? '' : ` with key ${key}`}`;
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}

function leastTrust({ config }: Repository): number {
  const name = config.text('gpg.minTrustLevel') ?? 'undefined';
  const level = TRUST_LEVELS.findIndex((it) => it === name.toLowerCase());
  if (level < 0) throw fatal('invalid-config', `invalid value for 'gpg.mintrustlevel': '${name}'`);
  return level;
}
