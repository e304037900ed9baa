import type { FileSystemPromises } from '../../client/index.ts';
import { unlessMissing } from '../files.ts';
import { resolvePath } from '../paths.ts';

/** Once there are this many paths, no deeper folder is opened. */
const MOST_PATHS = 2000;

/** What a directory outside any repository holds, in order, but for `.git`. A folder's path ends with a slash. */
export async function listLooseFiles(fs: FileSystemPromises, top: string): Promise<string[]> {
  const paths: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    if (paths.length >= MOST_PATHS) break;
    const entries = await unlessMissing(fs.readdir(resolvePath(top, `./${folder}`), { withFileTypes: true }));
    for (const entry of entries ?? []) {
      if (entry.name === '.git') continue;
      const path = folder + entry.name + (entry.isDirectory() ? '/' : '');
      paths.push(path);
      if (entry.isDirectory()) folders.push(path);
    }
  }
  return paths.sort();
}
