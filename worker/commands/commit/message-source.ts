import { fatal } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { subjectOf } from '../../repository/objects/commit.ts';
import { expandUserPath } from '../../repository/config/config.ts';
import { bodyOf } from '../../repository/commits/message.ts';
import { reencoded } from '../../repository/commits/new-commit.ts';
import type { Repository } from '../../repository/repository.ts';
import { readText } from '../../storage/files.ts';
import type { CommitOptions } from './options.ts';
import { lookUpCommit, type Situation } from './situation.ts';

/** The text that a message starts out as. */
export interface MessageSource {
  readonly text: string;
  /** Where it is from, as the `prepare-commit-msg` hook is told. */
  readonly origin: readonly string[];
}

export function findMessageSource(
  repo: Repository,
  situation: Situation,
  options: CommitOptions,
): MessageSource {
  const { autosquash, message = '', reuse } = options;
  if (autosquash === undefined) return plainSource(repo, situation, options);
  const { action } = autosquash;
  const original = reencoded(repo, lookUpCommit(repo, autosquash.commit).message, 'commit');
  const subject = subjectOf(original);
  const origin = ['message'];
  if (action === 'fixup') return { text: `fixup! ${subject}\n\n${message}`, origin };
  if (action !== 'squash') {
    const kept = subject.startsWith('amend!') ? bodyOf(original) : original;
    return { text: `amend! ${subject}\n\n${options.message ?? kept}`, origin };
  }
  const start = reuse === autosquash.commit ? 'squash! ' : `squash! ${subject}\n\n`;
  return { text: start + plainSource(repo, situation, options).text, origin: ['message', ''] };
}

function plainSource(repo: Repository, { kind, amended }: Situation, options: CommitOptions): MessageSource {
  if (options.message !== undefined) return { text: options.message, origin: ['message'] };
  const reused = options.reuse ?? (amended && 'HEAD');
  if (reused !== undefined)
    return {
      text: reencoded(repo, lookUpCommit(repo, reused).message, 'commit').replace(/^(\s*\n)+/, ''),
      origin: ['commit', reused],
    };

  const merge = readText(repo.volume, `${repo.gitDir}/MERGE_MSG`);
  const squash = readText(repo.volume, `${repo.gitDir}/SQUASH_MSG`);
  if (merge !== undefined || squash !== undefined)
    return { text: (squash ?? '') + (merge ?? ''), origin: [squash === undefined ? 'merge' : 'squash'] };
  const template = readTemplate(repo, options);
  if (template !== undefined) return { text: template, origin: ['template'] };
  if (kind === 'plain') return { text: '', origin: [] };
  return { text: '', origin: kind === 'merge' ? ['merge'] : ['commit', 'CHERRY_PICK_HEAD'] };
}

function readTemplate(repo: Repository, options: CommitOptions): string | undefined {
  const { invocation } = repo;
  const configured = repo.config.text('commit.template');
  const name = options.template ?? (configured && expandUserPath(invocation, configured));
  if (!name) return undefined;
  const text = readText(
    repo.volume,
    resolvePath(options.template ? invocation.cwd : repo.requireWorkTree(), name),
  );
  if (text === undefined) throw fatal('not-found', `could not read '${name}': No such file or directory`);
  return text;
}
