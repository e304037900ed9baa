import { fatal } from '../../primitives/errors.ts';
import type { Repository } from '../../repository/repository.ts';
import { checkSignature, type Verification } from '../../repository/signatures/verify.ts';
import type { Listener } from '../combining/events.ts';
import type { MergeHead } from './heads.ts';
import type { MergeOptions } from './options.ts';

/** Where signatures are asked for, refuses unless each commit to merge has a good one by a trusted key. */
export async function checkSignedTips(
  repo: Repository,
  heads: readonly MergeHead[],
  { verifySignatures = repo.config.bool('merge.verifySignatures') }: MergeOptions,
  tell: Listener,
): Promise<void> {
  if (!verifySignatures) return;
  for (const { commit } of heads) {
    const { verification } = checkSignature(repo, commit);
    const fault = faultOf(repo, verification);
    if (fault !== undefined)
      throw fatal('unverified-signature', `Commit ${repo.abbreviate(commit)} ${fault}.`, {
        hint: verification.report.trimEnd() || undefined,
      });
    await tell({ kind: 'verified', commit, signer: signerOf(verification) });
  }
}

function faultOf({ config }: Repository, verification: Verification): string | undefined {
  const { status, valid, trust } = verification;
  const signer = signerOf(verification);
  if (status === 'unsigned') return 'does not have a GPG signature';
  if (status === 'bad') return `has a bad GPG signature allegedly by ${signer}`;
  if (status !== 'good') return `has a GPG signature that is not valid (${status})`;
  // Unless the config names a level, a merge asks for more trust than `verify-commit` does.
  const lacksTrust = !config.has('gpg.minTrustLevel') && (trust === 'undefined' || trust === 'never');
  return valid && !lacksTrust ? undefined : `has an untrusted GPG signature, allegedly by ${signer}`;
}

function signerOf({ signer, key }: Verification): string {
  return signer ?? key ?? 'an unknown signer';
}
