// Checks of what a host's callback gives back. Hosts in plain JavaScript have no compiler to do that.

import { fatal, type GitError } from '../../primitives/errors.ts';
import { encodeText } from '../../primitives/text.ts';
import type { Verdict } from '../../repository/programs/callbacks.ts';

const STATUSES = ['good', 'bad', 'expired', 'expired-key', 'revoked-key', 'unchecked'];
const TRUST = [undefined, 'undefined', 'never', 'marginal', 'fully', 'ultimate'];
const VERDICT_TEXTS = ['signer', 'key', 'fingerprint', 'primaryFingerprint', 'report'];

export function asExitCode(name: string, answer: unknown): number {
  // The writes of `git.fs` give null, and a short hook may end in one.
  if (answer === undefined || answer === null) return 0;
  if (typeof answer === 'number' && Number.isInteger(answer) && answer >= 0 && answer <= 255) return answer;
  throw wrong(name, 'an exit code from 0 to 255, or nothing', answer);
}

export function asBytes(name: string, answer: unknown): Uint8Array {
  if (typeof answer === 'string') return encodeText(answer);
  if (answer instanceof Uint8Array) return answer;
  throw wrong(name, 'a Uint8Array or a string', answer);
}

export function asMerged(name: string, answer: unknown): { bytes: Uint8Array; conflicted: boolean } {
  const { content, conflicted } = fieldsOf(answer);
  if (content === undefined) throw wrong(name, 'an object with `content`', answer);
  return { bytes: asBytes(name, content), conflicted: Boolean(conflicted) };
}

/** Git finds a tag's signature, and tells any signature's format, by the first line of its armour. */
export function asSignature(name: string, answer: unknown): string {
  const isArmoured = typeof answer === 'string' && answer.startsWith('-----BEGIN ') && !answer.includes('\0');
  if (isArmoured) return answer;
  throw wrong(name, 'a signature that starts with `-----BEGIN`', answer);
}

export function asVerdict(name: string, answer: unknown): Verdict {
  const fields = fieldsOf(answer);
  if (!STATUSES.includes(fields.status as string)) {
    throw wrong(name, `a \`status\` that is one of ${STATUSES.join(', ')}`, fields.status);
  }
  if (!TRUST.includes(fields.trust as string)) {
    throw wrong(name, `a \`trust\` that is one of ${TRUST.slice(1).join(', ')}`, fields.trust);
  }
  for (const field of VERDICT_TEXTS) {
    const value = fields[field];
    if (value !== undefined && typeof value !== 'string')
      throw wrong(name, `a string as \`${field}\``, value);
  }
  return answer as Verdict;
}

function fieldsOf(answer: unknown): Record<string, unknown> {
  return typeof answer === 'object' && answer !== null ? (answer as Record<string, unknown>) : {};
}

function wrong(name: string, wanted: string, answer: unknown): GitError {
  return fatal('invalid-argument', `${name} must give ${wanted}, but gave ${describe(answer)}`);
}

function describe(answer: unknown): string {
  if (typeof answer === 'string') return 'another string';
  return typeof answer === 'object' && answer !== null ? 'an object' : String(answer);
}
