import { decodeText, joinLines } from '../../primitives/text.ts';
import { commentCharOf, trimLineEnd } from './message.ts';
import { findTrailers, parseTrailer, trailerSeparators, type Trailer } from './trailers.ts';
import { runProcess } from '../programs/programs.ts';
import type { Repository } from '../repository.ts';

// Adding trailers as the `trailer.*` settings of git-interpret-trailers(1) say.

/** A line of the trailer block. One that is not a trailer has no token. */
type Item = Trailer | { readonly token?: undefined; readonly value: string };

/** Adds trailers, each given as `token: value` or `token=value`, and those that a configured command supplies. */
export function addTrailers(repo: Repository, message: string, requests: readonly string[]): string {
  const { config } = repo;
  const separators = trailerSeparators(config);
  const { before, lines, after } = findTrailers(config, message, true);
  const items = lines
    .filter((line) => !line.startsWith(commentCharOf(config)))
    .map((line): Item => {
      const trailer = parseTrailer(line, separators);
      return trailer ? { ...trailer, token: spelling(repo, trailer.token) } : { value: line };
    });

  const automatic = config.subsections('trailer').filter((name) => config.has(`trailer.${name}.command`));
  for (const token of automatic) addTrailer(repo, items, { token, value: '' });
  for (const request of requests) {
    if (`=${separators}`.includes(request.charAt(0)) && request !== '')
      repo.invocation.warn(`empty trailer token in trailer '${request.trim()}'`, 'error');
    else
      addTrailer(
        repo,
        items,
        parseTrailer(request, `=${separators}`) ?? { token: request.trim(), value: '' },
      );
  }

  const format = ({ token, value }: Item): string => {
    if (token === undefined) return value;
    return separators.includes(trimLineEnd(token).slice(-1))
      ? token + value
      : `${token}${separators.charAt(0)} ${value}`;
  };
  const gap = /(^|\n)[ \t\r]*\n$/.test(before) ? '' : '\n';
  return before + gap + joinLines(items.map(format)) + after;
}

function addTrailer(repo: Repository, items: Item[], request: Trailer): void {
  const name = settingsFor(repo, request.token);
  const setting = (key: string, fallback: string): string =>
    (
      repo.config.get(`trailer.${name}.${key}`) ??
      repo.config.get(`trailer.${key}`) ??
      fallback
    ).toLowerCase();
  const token = spelling(repo, request.token);
  const where = setting('where', 'end');
  const isLater = where === 'end' || where === 'after';
  const isSame = (item: Item): boolean => item.token !== undefined && sameToken(item.token, token);
  const same = isLater ? items.findLastIndex(isSame) : items.findIndex(isSame);
  const added = {
    token,
    value: valueFor(repo, name, request.value || (items[same]?.value ?? '')) ?? request.value,
  };
  const repeats = (item: Item | undefined): boolean =>
    item !== undefined && isSame(item) && item.value.toLowerCase() === added.value.toLowerCase();

  const isBeside = same >= 0 && (where === 'after' || where === 'before');
  const outermost = isLater ? items.length - 1 : 0;
  const neighbour = isBeside ? same : outermost;
  const policy = same < 0 ? setting('ifMissing', 'add') : setting('ifExists', 'addIfDifferentNeighbor');
  if (policy === 'donothing') return;
  if (policy === 'addifdifferent' && items.some(repeats)) return;
  if (policy === 'addifdifferentneighbor' && repeats(items[neighbour])) return;
  const replaced = policy === 'replace' ? items[same] : undefined;
  items.splice(isLater ? neighbour + 1 : neighbour, 0, added);
  if (replaced !== undefined) items.splice(items.indexOf(replaced), 1);
}

/** The subsection of `trailer` that a token abbreviates, by its name or its key. */
function settingsFor({ config }: Repository, token: string): string | undefined {
  const start = bare(token);
  const begins = (name: string | undefined): boolean => name?.toLowerCase().startsWith(start) ?? false;
  return config
    .subsections('trailer')
    .find((name) => begins(name) || begins(config.get(`trailer.${name}.key`)));
}

/** How a token is written: as its `trailer.<name>.key` says, or else as it was given. */
function spelling(repo: Repository, token: string): string {
  return repo.config.get(`trailer.${settingsFor(repo, token)}.key`) ?? token;
}

function sameToken(a: string, b: string): boolean {
  return bare(a).startsWith(bare(b)) || bare(b).startsWith(bare(a));
}

/** A token in lower case, without the punctuation and blanks at its end. */
function bare(token: string): string {
  return token.toLowerCase().replace(/(?<![^a-z0-9])[^a-z0-9]+$/, '');
}

/** What the token's command prints. Undefined if it has none. */
function valueFor(repo: Repository, name: string | undefined, argument: string): string | undefined {
  // `cmd` gets the value as an argument. The older `command` has it pasted in for `$ARG`.
  const cmd = repo.config.get(`trailer.${name}.cmd`);
  const command = repo.config.get(`trailer.${name}.command`);
  const script = cmd ?? command?.replace('$ARG', () => argument);
  if (script === undefined) return undefined;
  const result = runProcess(repo, script, cmd === undefined ? [] : [argument], {
    shell: true,
    output: 'capture',
  });
  if (result?.exitCode === 0) return decodeText(result.stdout).trim();
  repo.invocation.warn(`running trailer command '${script}' failed`, 'error');
  return '';
}
