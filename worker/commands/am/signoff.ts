import { findTrailers } from '../../repository/commits/trailers.ts';
import type { Config } from '../../repository/config/config.ts';
import type { Signature } from '../../repository/objects/commit.ts';

/**
 * Ends the message of a mail with `Signed-off-by`. No editor has seen it, so a last line that starts with `#` is text,
 * and the signoff goes below that. `unless` says where among the trailers the same signoff makes another needless.
 */
export function signedOff(
  config: Config,
  message: string,
  { name, email }: Signature,
  unless: 'last' | 'anywhere',
): string {
  const signoff = `Signed-off-by: ${name} <${email}>`;
  const { lines } = findTrailers(config, message);
  if (unless === 'last' ? lines.at(-1) === signoff : lines.includes(signoff)) return message;
  const gap = lines.length > 0 ? '\n' : '\n\n';
  return `${message.replace(/\n+$/, '')}${gap}${signoff}\n`;
}
