import { fatal } from '../../primitives/errors.ts';
import { align } from '../../primitives/width.ts';
import { parseColor } from '../../repository/config/color.ts';
import { badArgument } from '../../history/refs/fields-object.ts';
import { compileField } from '../../history/refs/fields.ts';
import type { Ref } from '../../repository/refs/refs.ts';
import type { Repository } from '../../repository/repository.ts';
import { quoteForShell } from '../../primitives/shell-words.ts';
import { RESET } from './color.ts';

const QUOTES = {
  shell: quoteForShell,
  perl: (text: string) => `'${text.replace(/['\\]/g, '\\$&')}'`,
  python: (text: string) => `'${text.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`,
  tcl: (text: string) =>
    `"${text.replace(/[[\]{}$\\"]/g, '\\$&').replace(/[\f\r\n\t\v]/g, (char) => `\\${'frntv'['\f\r\n\t\v'.indexOf(char)]}`)}"`,
};

export interface RefFormatOptions {
  readonly color: boolean;
  /** Makes each field a string literal of a language. */
  readonly quote?: keyof typeof QUOTES | undefined;
}

type Part = (ref: Ref) => string;

/** Prepares a `--format` of `for-each-ref`, `branch` or `tag`. */
export function compileRefFormat(repo: Repository, format: string, options: RefFormatOptions): Part {
  const pieces: string[] = format.match(/%%|%\([^)]*\)?|%[0-9a-fA-F]{2}|[^%]+|%/g) ?? [];
  const open = pieces.find((piece) => piece.startsWith('%(') && !piece.endsWith(')'));
  if (open !== undefined) {
    const stderr = `error: malformed format string ${open}\nfatal: unable to parse format string\n`;
    throw fatal('invalid-argument', `malformed format string ${open}`, { stderr });
  }
  if (options.quote && options.quote !== 'perl' && pieces.some((piece) => /^%\(\*?raw\)$/.test(piece))) {
    throw fatal('invalid-argument', '--format=raw cannot be used with --python, --shell, --tcl');
  }
  const lastColor = pieces.findLast((piece) => piece.startsWith('%(color:'));
  if (options.color && lastColor !== undefined && lastColor !== '%(color:reset)') pieces.push(RESET);

  const { part, closer } = new FormatReader(repo, pieces, options.color).sequence(
    options.quote && QUOTES[options.quote],
  );
  if (closer !== undefined)
    throw misplaced(closer, closer === 'end' ? 'without corresponding atom' : 'without a %(if) atom');
  return part;
}

function misplaced(name: string, problem: string): Error {
  return fatal('invalid-argument', `format: %(${name}) atom used ${problem}`);
}

class FormatReader {
  constructor(
    private readonly repo: Repository,
    private readonly pieces: string[],
    private readonly color: boolean,
  ) {}

  /** Reads up to a `%(then)`, `%(else)` or `%(end)`, or else to the end. Only the outermost fields are quoted. */
  sequence(quote?: (text: string) => string): { part: Part; closer: string | undefined } {
    const parts: Part[] = [];
    let closer: string | undefined;
    for (let piece; closer === undefined && (piece = this.pieces.shift()) !== undefined;) {
      const atom = piece.startsWith('%(') ? piece.slice(2, -1) : undefined;
      if (atom === 'then' || atom === 'else' || atom === 'end') closer = atom;
      else if (atom === undefined) parts.push(literal(piece));
      else {
        const part = this.atom(atom);
        parts.push(quote ? (ref) => quote(part(ref)) : part);
      }
    }
    return { part: (ref) => parts.map((part) => part(ref)).join(''), closer };
  }

  private atom(atom: string): Part {
    const [, name, argument] = /^([^:]*)(?::(.+)?)?$/s.exec(atom) ?? [];
    if (name === 'if') return this.conditional(argument);
    if (name === 'align') return this.aligned(argument);
    if (name !== 'color') return compileField(this.repo, atom).text;
    if (argument === undefined) throw fatal('invalid-argument', 'expected format: %(color:<color>)');
    const sequence = parseColor(argument);
    if (sequence !== undefined) return () => (this.color ? sequence : '');
    const message = `unrecognized color: %(${atom})`;
    throw fatal('invalid-argument', message, {
      stderr: `error: invalid color value: ${argument}\nfatal: ${message}\n`,
    });
  }

  private block(): { part: Part; closer: string } {
    const { part, closer } = this.sequence();
    if (closer === undefined) throw fatal('invalid-argument', 'format: %(end) atom missing');
    return { part, closer };
  }

  private conditional(argument: string | undefined): Part {
    const [, not, expected] = /^(not)?equals=(.*)$/s.exec(argument ?? '') ?? [];
    if (argument !== undefined && expected === undefined) throw badArgument('if', argument);
    const condition = this.block();
    if (condition.closer !== 'then')
      throw misplaced(condition.closer === 'end' ? 'if' : 'else', 'without a %(then) atom');
    const yes = this.block();
    const no = yes.closer === 'else' ? this.block() : undefined;
    const { closer } = no ?? yes;
    if (closer !== 'end') throw misplaced(closer, 'more than once');
    return (ref) => {
      const text = condition.part(ref);
      const holds =
        expected === undefined ? /[^ \t\n\r]/.test(text) : (text === expected) === (not === undefined);
      return holds ? yes.part(ref) : (no?.part(ref) ?? '');
    };
  }

  private aligned(argument: string | undefined): Part {
    if (argument === undefined)
      throw fatal('invalid-argument', 'expected format: %(align:<width>,<position>)');
    let width: number | undefined;
    let side: Parameters<typeof align>[2];
    for (const word of argument.split(',')) {
      const position = word.replace(/^position=/, '');
      if (position === 'left' || position === 'middle' || position === 'right') side = position;
      else if (/^(width=)?\d{1,6}$/.test(word)) width = Number(word.replace('width=', ''));
      else if (/^(position|width)=/.test(word))
        throw fatal('invalid-argument', `unrecognized ${word.replace('=', ':')}`);
      else throw badArgument('align', word);
    }
    if (width === undefined)
      throw fatal('invalid-argument', 'positive width expected with the %(align) atom');
    const { part, closer } = this.block();
    if (closer !== 'end') throw misplaced(closer, 'without a %(if) atom');
    return (ref) => align(part(ref), width, side);
  }
}

/** Plain text, `%%`, or a byte in hex. */
function literal(piece: string): Part {
  const byte = piece.startsWith('%') && piece.length === 3 ? parseInt(piece.slice(1), 16) : undefined;
  if (byte !== undefined) return () => String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);
  const text = piece === '%%' ? '%' : piece;
  return () => text;
}
