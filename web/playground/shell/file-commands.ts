import type { FileStats } from '../../client/index.ts';
import { isDirectory, removeTree, unlessMissing, WITHOUT_SIZE } from '../files.ts';
import { baseName, resolvePath } from '../paths.ts';
import { visibleLine } from '../text.ts';
import type { Builtin, Context } from './builtin.ts';
import { interpretEscapes } from './words.ts';

export const FILE_COMMANDS: Readonly<Record<string, Builtin>> = {
  ls: { usage: '[-a] [-l] [path…]', summary: 'List files.', flags: 'aAl1', run: list },
  cat: {
    usage: 'file…',
    summary: 'Show files.',
    flags: '',
    run: ({ fs, operands, stdin, print, forEach }) =>
      operands.length === 0
        ? print(stdin)
        : forEach(operands, async (path) => print(await fs.readFile(path))),
  },
  echo: { usage: '[-n] [-e] text [> file]', summary: 'Print text, or write it to a file.', run: echo },
  touch: {
    usage: 'file…',
    summary: 'Make empty files.',
    flags: '',
    needs: 1,
    run: ({ fs, operands, forEach }) =>
      forEach(operands, async (path) => {
        const now = new Date();
        await ((await unlessMissing(fs.stat(path, WITHOUT_SIZE)))
          ? fs.utimes(path, now, now)
          : fs.writeFile(path, ''));
      }),
  },
  mkdir: {
    usage: '[-p] directory…',
    summary: 'Make directories.',
    flags: 'p',
    needs: 1,
    run: ({ fs, flags, operands, forEach }) =>
      forEach(operands, (path) => fs.mkdir(path, { recursive: flags.has('p') })),
  },
  rm: { usage: '[-r] [-f] path…', summary: 'Remove files, for good.', flags: 'rRf', needs: 1, run: remove },
  mv: {
    usage: 'from… to',
    summary: 'Move or rename.',
    flags: 'f',
    needs: 2,
    run: (context) => transfer(context, (from, to) => context.fs.rename(from, to)),
  },
  cp: {
    usage: '[-r] from… to',
    summary: 'Copy.',
    flags: 'rRf',
    needs: 2,
    run: (context) =>
      transfer(context, (from, to) => context.fs.cp(from, to, { recursive: isRecursive(context) })),
  },
};

function isRecursive({ flags }: Context): boolean {
  return flags.has('r') || flags.has('R');
}

function echo({ operands, print }: Context): void {
  const count = operands.findIndex((word) => !/^-[ne]+$/.test(word));
  const options = operands.slice(0, count < 0 ? undefined : count);
  const has = (letter: string): boolean => options.some((it) => it.includes(letter));
  const text = operands.slice(options.length).join(' ');
  print((has('e') ? interpretEscapes(text) : text) + (has('n') ? '' : '\n'));
}

function remove(context: Context): Promise<void> {
  const { fs, flags, operands, forEach } = context;
  return forEach(operands, async (path, name) => {
    if (path === '/' || ['.', '..'].includes(baseName(name))) throw new Error('refusing to remove it');
    const stats = await (flags.has('f')
      ? unlessMissing(fs.lstat(path, WITHOUT_SIZE))
      : fs.lstat(path, WITHOUT_SIZE));
    if (stats?.type === 'dir' && !isRecursive(context)) throw new Error('Is a directory');
    await removeTree(fs, path);
  });
}

async function transfer(context: Context, move: (from: string, to: string) => Promise<void>): Promise<void> {
  const sources = context.operands.slice(0, -1);
  const typed = context.operands.at(-1) ?? '';
  const target = context.resolve(typed);
  const isInto = await isDirectory(context.fs, target);
  if (!isInto && sources.length > 1) throw new Error(`${typed}: Not a directory`);
  await context.forEach(sources, async (path) => {
    if (!isInto && typed.endsWith('/') && !(await isDirectory(context.fs, path))) {
      throw new Error(`${typed} is not a directory`);
    }
    await move(path, isInto ? resolvePath(target, baseName(path)) : target);
  });
}

async function list(context: Context): Promise<void> {
  const { fs, flags, operands, print, forEach, resolve } = context;
  const files: string[] = [];
  const directories: string[] = [];
  await forEach(operands.length > 0 ? operands.toSorted() : ['.'], async (path, name) => {
    await fs.lstat(path, WITHOUT_SIZE);
    ((await isDirectory(fs, path)) ? directories : files).push(name);
  });
  const sections = files.length > 0 ? [await listing(context, resolve('.'), files)] : [];
  for (const name of directories) {
    const all = [...(flags.has('a') ? ['.', '..'] : []), ...(await fs.readdir(resolve(name))).sort()];
    const shown = all.filter((it) => flags.has('a') || flags.has('A') || !it.startsWith('.'));
    const title = operands.length > 1 ? `${name}:\n` : '';
    sections.push(title + (await listing(context, resolve(name), shown)));
  }
  print(sections.join('\n'));
}

async function listing({ fs, flags, columns }: Context, directory: string, names: string[]): Promise<string> {
  const stats = await Promise.all(
    names.map((name) => fs.lstat(resolvePath(directory, name), { download: flags.has('l') })),
  );
  const labels = names.map((name, at) =>
    columns === undefined ? name : visibleLine(name) + (stats[at]?.type === 'dir' ? '/' : ''),
  );
  if (flags.has('l')) return stats.map((it, at) => `${details(it)} ${labels[at]}\n`).join('');

  const width = labels.reduce((widest, label) => Math.max(widest, label.length + 2), 1);
  const across = flags.has('1') ? 1 : Math.max(Math.floor((columns ?? 0) / width), 1);
  const endsRow = (at: number): boolean => (at + 1) % across === 0 || at === labels.length - 1;
  return labels.map((label, at) => (endsRow(at) ? `${label}\n` : label.padEnd(width))).join('');
}

function details({ type, mode, size }: FileStats): string {
  const rights = [...'rwxrwxrwx'].map((letter, at) => (mode & (0o400 >> at) ? letter : '-')).join('');
  return `${{ file: '-', dir: 'd', symlink: 'l' }[type]}${rights} ${String(size).padStart(8)}`;
}
