import type { CourseProgress } from '../lessons/course-progress.ts';
import type { Kind } from '../lessons/json-file.ts';
import type { Lesson } from '../lessons/lesson.ts';
import { sandboxSetup } from '../session/sandbox.ts';
import { linesOf } from '../session/setup.ts';
import { messageOf } from '../text.ts';
import type { Scenario } from './scenario.ts';

export const SANDBOX: Scenario = { setup: sandboxSetup('project') };

/** The ways in which a page can say what an element is to show. The first that is set counts. */
export interface Source extends Pick<Element, 'querySelector'> {
  readonly lesson: Lesson | undefined;
  readonly src: string | undefined;
  readonly link: string | undefined;
  readonly setup: string | undefined;
}

export async function scenarioOf(source: Source): Promise<Scenario> {
  const { lesson, src, link } = source;
  const inline = (type: string): string | undefined =>
    source.querySelector(`:scope > script[type="${type}"]`)?.textContent;
  const json = inline('application/json');
  const script = source.setup ?? inline('text/plain');
  const lessons = (): Promise<typeof import('../lessons/parse.ts')> => import('../lessons/parse.ts');

  if (lesson) return { lesson: (await lessons()).asLesson(lesson) };
  if (src)
    return { lesson: (await lessons()).decodeLesson(await download(src, 'lesson')), base: absolute(src) };
  if (link) return (await import('./share-link.ts')).scenarioIn(link);
  if (json !== undefined) return { lesson: (await lessons()).parseLesson(json) };
  return script === undefined ? SANDBOX : { setup: linesOf(script) };
}

/** Loads a course. `prefixOf` says, from its id, where its progress is kept. */
export async function openCourse(url: string, prefixOf: (id: string) => string): Promise<CourseProgress> {
  const [{ loadCourse }, { CourseProgress }] = await Promise.all([
    import('../lessons/course.ts'),
    import('../lessons/course-progress.ts'),
  ]);
  const course = await loadCourse(absolute(url), download);
  return new CourseProgress(course, prefixOf(course.id));
}

function absolute(url: string): string {
  return new URL(url, document.baseURI).href;
}

async function download(url: string, kind: Kind): Promise<Uint8Array> {
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    throw new Error(`The ${kind} at ${url} could not be loaded: ${messageOf(cause)}.`, { cause });
  }
}
