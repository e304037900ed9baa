import type { StalePath } from '../../repository/work-tree/refresh.ts';
import type { Cli } from '../cli.ts';

/** Lists the files that differ from the index, each behind the first letter of how, under a heading. */
export function printStalePaths(cli: Cli, heading: string, paths: readonly StalePath[]): void {
  if (paths.length > 0) cli.out(heading);
  for (const { path, status } of paths) cli.out(`${status.charAt(0).toUpperCase()}\t${path}`);
}
