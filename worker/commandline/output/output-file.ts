import { fatal } from '../../primitives/errors.ts';
import { dirname, resolvePath } from '../../primitives/path.ts';
import type { Cli } from '../cli.ts';

/** Writes a command's product to the file that the line names. `-` is stdout. */
export function writeOutputFile(cli: Cli, name: string, bytes: Uint8Array): void {
  if (name === '-') return cli.write(bytes);
  const { volume, cwd } = cli.invocation;
  const path = resolvePath(cwd, name);
  if (volume.stat(dirname(path))?.type !== 'directory')
    throw fatal('not-found', `could not open '${name}' for writing: No such file or directory`);
  volume.writeFile(volume.realpath(path) ?? path, bytes);
}
