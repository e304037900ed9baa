import type { Differ } from '../../diff/differ.ts';
import { expectVersionsOf } from '../../diff/expected-history.ts';
import { expectSides } from '../../diff/expected.ts';
import { NewestFirst } from '../../history/queue.ts';
import { linesOf } from '../../libgit2/hunks.ts';
import type { Pacer } from '../../repository/long-read.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { bestCopy, earlierPlaces, likelyPlaces, runsOf, type Copy, type TracedLine } from './lines.ts';
import { copySources, Forerunners, type FileVersion, type Forerunner, type Revision } from './versions.ts';

export interface TraceOptions {
  /** The commits that a line may be older in. */
  readonly parentsOf: (revision: Revision) => readonly Revision[];
  /** Whether the search ends at a commit. */
  readonly isBoundary: (revision: Revision) => boolean;
  /** Goes forward in time, so that `parentsOf` gives children. */
  readonly reverse?: boolean | undefined;
  readonly ignored: ReadonlySet<Oid>;
  /** How many letters and digits make a block count as moved within the file. Undefined looks for none. */
  readonly moves?: number | undefined;
  /** The same for other files. `effort` is how often `-C` was given. */
  readonly copies?: { readonly score: number; readonly effort: number } | undefined;
}

/** A version that lines have been traced to. There is one for each path of each commit. */
export interface Stop extends FileVersion {
  /** The version that it was first compared with. */
  previous?: FileVersion | undefined;
  /** Whether the search ends here, so that its lines may be older. */
  boundary?: boolean;
}

/** A line, with the version in which it first appears. */
export interface Attribution extends TracedLine {
  readonly stop: Stop;
}

/** One way to account for lines. It sends those that it finds in an older version there, and gives the rest. */
type Search = (lines: readonly TracedLine[]) => readonly TracedLine[] | Promise<readonly TracedLine[]>;

/** Follows lines back from version to version. A line belongs to the version in which no search accounts for it. */
export class Tracer {
  private readonly stops = new Map<Revision, Stop[]>();
  /** The lines that have come to each stop, and are yet to be looked at. */
  private readonly arrived = new Map<Stop, readonly TracedLine[]>();
  private readonly queue = new NewestFirst<Stop>();

  constructor(
    private readonly repo: Repository,
    private readonly differ: Differ,
    /** The lines of the blamed file. */
    private readonly finals: readonly string[],
    private readonly options: TraceOptions,
    private readonly pacer: Pacer,
  ) {}

  /** In the order in which they are found. */
  async trace(start: FileVersion, numbers: readonly number[]): Promise<Attribution[]> {
    const { options, pacer } = this;
    const finder = new Forerunners(this.repo);
    const attributions: Attribution[] = [];
    const wanted = numbers.map((line) => ({ line, at: line, mark: undefined }));
    this.send(wanted, start);
    for (let stop = this.queue.pop(); stop; stop = this.queue.pop()) {
      if (pacer.isDue) await pacer.pause();
      let lines = this.arrived.get(stop) ?? [];
      this.arrived.delete(stop);
      stop.boundary = options.isBoundary(stop.revision);
      const forerunners = stop.boundary ? [] : finder.of(stop, options.parentsOf(stop.revision));
      const { oid } = stop.side;
      const identical = forerunners.find(({ version }) => version?.side.oid === oid)?.version;
      if (identical) {
        this.send(lines, identical);
        continue;
      }
      for (const search of stop.boundary ? [] : this.searchesAt(stop, forerunners)) {
        lines = await search(lines);
        if (lines.length === 0) break;
      }
      for (const { line, at, mark } of lines) attributions.push({ line, at, mark, stop });
    }
    return attributions;
  }

  private send(lines: readonly TracedLine[], version: FileVersion): void {
    if (lines.length === 0) return;
    const stop = this.stopAt(version);
    const earlier = this.arrived.get(stop);
    this.arrived.set(stop, earlier ? earlier.concat(lines) : lines);
    const { time } = version.revision;
    if (earlier === undefined) this.queue.push(stop, this.options.reverse ? -time : time);
  }

  private stopAt({ revision, side }: FileVersion): Stop {
    const stops = this.stops.get(revision) ?? [];
    const known = stops.find((stop) => stop.side.path === side.path);
    if (known) return known;
    const stop = { revision, side, previous: undefined, boundary: false };
    this.stops.set(revision, [...stops, stop]);
    return stop;
  }

  /** The surest searches come first. The later ones are costly, and are prepared only if lines are left. */
  private *searchesAt(stop: Stop, forerunners: readonly Forerunner[]): Generator<Search> {
    const { ignored, moves, copies } = this.options;
    const olders = forerunners.flatMap(({ version }) => version ?? []);
    stop.previous ??= olders[0];
    expectVersionsOf(this.repo, stop.side.path, stop.revision.commit);
    for (const older of olders) yield (lines) => this.findUnchanged(lines, stop, older);
    if (ignored.has(stop.revision.oid))
      for (const older of olders) yield (lines) => this.guess(lines, stop, older);
    if (moves !== undefined)
      for (const older of olders) yield (lines) => this.findBlocks(lines, [older], moves);
    if (copies === undefined) return;
    const sourcesIn = (parent: Forerunner): FileVersion[] =>
      copySources(this.repo, stop, parent, copies.effort);
    for (const parent of forerunners)
      yield (lines) => this.findBlocks(lines, sourcesIn(parent), copies.score);
  }

  /** Sends the lines that have a place in an older version there, and gives the rest. */
  private sendByPlace(
    lines: readonly TracedLine[],
    older: FileVersion,
    placeOf: (at: number) => number | undefined,
  ): TracedLine[] {
    const found: TracedLine[] = [];
    const rest: TracedLine[] = [];
    for (const line of lines) {
      const at = placeOf(line.at);
      if (at === undefined) rest.push(line);
      else found.push(at === line.at ? line : { line: line.line, at, mark: line.mark });
    }
    this.send(found, older);
    return rest;
  }

  private findUnchanged(lines: readonly TracedLine[], newer: FileVersion, older: FileVersion): TracedLine[] {
    const edits = this.differ.edits(this.differ.shownTextsOf({ before: older.side, after: newer.side }));
    const count = lines.reduce((most, { at }) => Math.max(most, at + 1), 0);
    const places = earlierPlaces(edits, count);
    return this.sendByPlace(lines, older, (at) => places[at]);
  }

  /** In an ignored commit, changed lines go to the old lines that are most like them. */
  private guess(lines: readonly TracedLine[], newer: FileVersion, older: FileVersion): TracedLine[] {
    const texts = this.differ.shownTextsOf({ before: older.side, after: newer.side });
    const places = likelyPlaces(this.differ.edits(texts), linesOf(texts.before), linesOf(texts.after));
    const marked = lines.map((line): TracedLine => ({
      ...line,
      mark: places[line.at] === undefined ? 'unblamable' : 'ignored',
    }));
    return this.sendByPlace(marked, older, (at) => places[at]);
  }

  /** Finds moved or copied blocks. What is left of a run, on either side of a block, is searched for again. */
  private async findBlocks(
    lines: readonly TracedLine[],
    sources: readonly FileVersion[],
    least: number,
  ): Promise<TracedLine[]> {
    const { pacer, differ } = this;
    expectSides(this.repo, () => sources.map(({ side }) => side));
    const texts: { source: FileVersion; bytes: Uint8Array }[] = [];
    await pacer.each(sources, (source) =>
      texts.push({ source, bytes: differ.contents.bytesOf(source.side) }),
    );
    const taken = new Set<TracedLine>();
    const runs = runsOf(lines);
    for (const run of runs) {
      let best: { source: FileVersion; copy: Copy } | undefined;
      for (const { source, bytes } of texts) {
        if (pacer.isDue) await pacer.pause();
        const copy = bestCopy(differ, run, this.finals, bytes);
        if (copy && copy.score >= (best?.copy.score ?? least)) best = { source, copy };
      }
      if (best === undefined) continue;
      const { source, copy } = best;
      const placed = copy.lines.map((line, offset) => ({ ...line, at: copy.at + offset }));
      this.send(placed, source);
      for (const line of copy.lines) taken.add(line);
      runs.push(...runsOf(run.filter((line) => !taken.has(line))));
    }
    return lines.filter((line) => !taken.has(line));
  }
}
