// What the config and a branch's description add to a series.

import type { FormatPatchOptions } from '../../../commands/format-patch.ts';
import { fatal } from '../../../primitives/errors.ts';
import { resolvePath } from '../../../primitives/path.ts';
import { encodeText } from '../../../primitives/text.ts';
import { bodyOf } from '../../../repository/commits/message.ts';
import { expandUserPath, parseBool, type Config } from '../../../repository/config/config.ts';
import { subjectOf } from '../../../repository/objects/commit.ts';
import type { Repository } from '../../../repository/repository.ts';
import { readText } from '../../../storage/files.ts';

/** With `auto`, a first paragraph of more bytes than this is no subject. */
const LONGEST_SUBJECT = 100;

/** `format.notes` as values of `--notes`, of which an empty one stands for the usual refs. */
export function configuredNotes(config: Config): string[] {
  let names: string[] = [];
  for (const { value } of config.entriesOf('format.notes')) {
    const isOn = parseBool(value);
    if (isOn === false) names = [];
    else names.push(isOn ? '' : (value ?? ''));
  }
  return names;
}

/** What a branch's description gives to the cover letter. */
export function describedCover(
  config: Config,
  description: string | undefined,
  options: FormatPatchOptions,
): { subject?: string; body?: string } {
  const mode = options.coverFromDescription ?? config.get('format.coverFromDescription') ?? 'message';
  if (!['default', 'message', 'subject', 'auto', 'none'].includes(mode))
    throw fatal('invalid-config', `${mode}: invalid cover from description mode`);
  if (!description || mode === 'none') return {};
  const subject = subjectOf(description);
  const hasSubject = mode === 'subject' || (mode === 'auto' && encodeText(subject).length <= LONGEST_SUBJECT);
  return hasSubject ? { subject, body: bodyOf(description) } : { body: description };
}

/** What ends each mail, if the config says. */
export function configuredSignature({ config, invocation, volume }: Repository): string | undefined {
  const file = config.get('format.signatureFile');
  const signature = config.get('format.signature');
  if (signature !== undefined || file === undefined) return signature;
  const text = readText(volume, resolvePath(invocation.cwd, expandUserPath(invocation, file)));
  if (text === undefined)
    throw fatal('not-found', `unable to read signature file '${file}': No such file or directory`);
  return text;
}
