// A lesson's Markdown, as templates. No HTML is ever parsed, so no text can become markup.
import { html, nothing, type TemplateResult } from 'lit';
import MarkdownIt from 'markdown-it';
import { visible } from '../text.ts';

/** Quotes, rules and underlined headings are off, as conflict markers look like them. So are entities. */
const parser = new MarkdownIt('zero').enable([
  'backticks',
  'emphasis',
  'escape',
  'fence',
  'heading',
  'image',
  'link',
  'list',
  'newline',
  'table',
  'autolink',
]);

type Token = ReturnType<typeof parser.parse>[number];

const LINK = /^(https?|mailto):/;
const PICTURE = /^(https?:|data:image\/(png|gif|jpeg|webp);)/;
const SHELL_LANGUAGES = ['sh', 'bash', 'shell'];

export interface Surroundings {
  /** The address that relative ones start from. */
  readonly base: string;
  /** Draws a piece of code. `isCommand` is true for a line of a block of shell code. */
  code(text: string, isCommand?: boolean): TemplateResult;
}

export function markdown(text: string, surroundings: Surroundings): unknown[] {
  return draw(parser.parse(text, {}).values(), surroundings);
}

/** Draws tokens up to the one that closes their parent. */
function draw(tokens: Iterator<Token>, surroundings: Surroundings): unknown[] {
  const parts: unknown[] = [];
  for (let next = tokens.next(); !next.done && next.value.nesting >= 0; next = tokens.next()) {
    const token = next.value;
    parts.push(
      token.nesting > 0
        ? container(token, draw(tokens, surroundings), surroundings)
        : leaf(token, surroundings),
    );
  }
  return parts;
}

function container(token: Token, content: unknown[], { base }: Surroundings): unknown {
  // Underscores belong to names, as in __init__.py.
  if (token.markup.startsWith('_')) return [token.markup, content, token.markup];
  if (token.type === 'heading_open') return html`<h3>${content}</h3>`;
  switch (token.tag) {
    case 'p':
      return html`<p>${content}</p>`;
    case 'strong':
      return html`<b>${content}</b>`;
    case 'em':
      return html`<i>${content}</i>`;
    case 'ul':
      return html`<ul>
        ${content}
      </ul>`;
    case 'ol':
      return html`<ol start=${token.attrGet('start') ?? nothing}>
        ${content}
      </ol>`;
    case 'li':
      return html`<li>${content}</li>`;
    case 'table':
      return html`<table>
        ${content}
      </table>`;
    case 'tr':
      return html`<tr>
        ${content}
      </tr>`;
    case 'th':
      return html`<th>${content}</th>`;
    case 'td':
      return html`<td>${content}</td>`;
    case 'a': {
      const href = addressIn(token, 'href', base, LINK);
      return href ? html`<a href=${href} target="_blank" rel="noopener noreferrer">${content}</a>` : content;
    }
    default:
      return content;
  }
}

function leaf(token: Token, surroundings: Surroundings): unknown {
  switch (token.type) {
    case 'inline':
      return draw((token.children ?? []).values(), surroundings);
    case 'code_inline':
      return surroundings.code(token.content);
    case 'fence':
      return codeBlock(token, surroundings);
    case 'softbreak':
      return '\n';
    case 'hardbreak':
      return html`<br />`;
    case 'image': {
      const src = addressIn(token, 'src', surroundings.base, PICTURE);
      const alt = visible(token.content);
      return src ? html`<img src=${src} alt=${alt} referrerpolicy="no-referrer" />` : alt;
    }
    default:
      return visible(token.content);
  }
}

function codeBlock({ content, info }: Token, surroundings: Surroundings): TemplateResult {
  const text = content.replace(/\n$/, '');
  if (!SHELL_LANGUAGES.includes(info.trim())) return html`<pre>${visible(text)}</pre>`;
  const line = (it: string): unknown => (/^\s*(#|$)/.test(it) ? visible(it) : surroundings.code(it, true));
  return html`<div class="lines mono">${text.split('\n').map((it) => html`<div>${line(it)}</div>`)}</div>`;
}

/** The absolute address in an attribute, if it is of an allowed kind. */
function addressIn(token: Token, attribute: string, base: string, allowed: RegExp): string | undefined {
  const written = String(token.attrGet(attribute) ?? '');
  const href = URL.canParse(written, base) ? new URL(written, base).href : '';
  return allowed.test(href) ? href : undefined;
}
