import { isWithin, parentOf } from '../paths.ts';

/** Whether a directory is in the work tree with all below it, with only a part, or not at all. */
export type Coverage = 'whole' | 'part' | 'none';

/** Every directory that holds one of the paths, each right before its own. */
export function directoriesOf(paths: readonly string[]): string[] {
  const directories = new Set<string>();
  for (const path of paths) {
    for (let it = parentOf(path); it !== '' && !directories.has(it); it = parentOf(it)) directories.add(it);
  }
  return [...directories].sort((a, b) => (`${a}/` < `${b}/` ? -1 : 1));
}

export function coverageOf(cone: readonly string[], directory: string): Coverage {
  if (cone.some((it) => isWithin(it, directory))) return 'whole';
  return cone.some((it) => isWithin(directory, it)) ? 'part' : 'none';
}

/** The cone with one directory put in or taken out. To take one out of a larger one, its siblings are named. */
export function toggled(cone: readonly string[], directory: string, all: readonly string[]): string[] {
  const apart = cone.filter((it) => !isWithin(directory, it) && !isWithin(it, directory));
  const holder = cone.find((it) => isWithin(it, directory));
  if (holder === undefined) return [...apart, directory].sort();
  const isOnTheWay = (it: string): boolean =>
    it !== directory && isWithin(holder, it) && isWithin(it, directory);
  return [...apart, ...all.filter((it) => isOnTheWay(parentOf(it)) && !isWithin(it, directory))].sort();
}
