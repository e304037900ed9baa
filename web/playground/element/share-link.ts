import { asLesson } from '../lessons/parse.ts';
import { linesOf } from '../session/setup.ts';
import { isCapture, toBytes, toCharacters } from './capture.ts';
import type { Scenario } from './scenario.ts';

/** A short link could otherwise unpack to more than there is memory for. */
const MOST_BYTES = 4_000_000;

/** The fragment of a link to a scenario: its JSON, deflated, in base64url. */
export async function fragmentOf(scenario: Scenario): Promise<string> {
  const packed = new Blob([JSON.stringify(scenario)]).stream().pipeThrough(new CompressionStream('deflate'));
  const base64 = btoa(toCharacters(new Uint8Array(await new Response(packed).arrayBuffer())));
  return `#share=${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** The scenario in a link, or in its fragment alone. */
export async function scenarioIn(link: string): Promise<Scenario> {
  const [, form, payload = ''] = /#(share|setup)=(.*)$/s.exec(link) ?? [];
  let data: Record<string, unknown> | null;
  try {
    if (form === 'setup') return { setup: linesOf(decodeURIComponent(payload)) };
    data = JSON.parse(await unpack(payload)) as typeof data;
  } catch (cause) {
    const reason =
      cause instanceof RangeError
        ? 'holds too much'
        : 'is damaged. It may have been cut short when it was copied';
    throw new Error(`This link ${reason}.`, { cause });
  }
  const { lesson, setup, capture } = data ?? {};
  if (lesson !== undefined) return { lesson: asLesson(lesson) };
  if (Array.isArray(setup) && setup.every((line) => typeof line === 'string')) return { setup };
  if (isCapture(capture)) return { capture };
  throw new Error('This link holds no lesson, set-up script or repository.');
}

async function unpack(payload: string): Promise<string> {
  const bytes = toBytes(atob(payload.replaceAll('-', '+').replaceAll('_', '/')));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= MOST_BYTES;) {
    const { value } = await reader.read();
    if (value === undefined) return new Blob(chunks).text();
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel();
  throw new RangeError('the link is too large');
}
