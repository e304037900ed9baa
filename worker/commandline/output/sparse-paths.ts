import type { Cli } from '../cli.ts';
import { flag } from '../table.ts';

export const sparseOption = flag('Change paths outside the sparse checkout too.');

/** Names what `add`, `rm` or `mv` left alone because the sparse checkout does not hold it. */
export function reportOutsideSparse(cli: Cli, paths: readonly string[]): void {
  if (paths.length === 0) return;
  cli.err('The following paths and/or pathspecs matched paths that exist');
  cli.err('outside of your sparse-checkout definition, so will not be\nupdated in the index:');
  for (const path of paths) cli.err(path);
  cli.hint('To change them all the same, pass `--sparse`, or widen the sparse checkout.', 'updateSparsePath');
}
