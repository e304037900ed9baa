import type { Instance, Pointer } from '../instance.ts';

/** `git_zstream`. */
const Stream = { input: 60, inputLength: 64, status: 72, bytes: 76 } as const;
const INFLATE = 0;
const STREAM_END = 1;

/** zlib takes its quick way only while there is this much room for output. */
export const SPARE_BYTES = 260;

/**
 * libgit2's zlib, for one stream after another. It can stop and go on where a download does, and it refuses all that git
 * would, such as a wrong checksum.
 */
export class Inflater {
  /** What the last step took from its input, and wrote. */
  consumed = 0;
  written = 0;
  private readonly stream: Pointer;
  private readonly room: Pointer;

  constructor(private readonly instance: Instance) {
    this.stream = instance.struct(Stream.bytes);
    this.room = instance.struct(4);
  }

  begin(): void {
    const { instance, stream } = this;
    // This does nothing the first time.
    instance.c.git_zstream_free(stream);
    instance.check(instance.c.git_zstream_init(stream, INFLATE));
  }

  /** Inflates until the input or the room runs out. True if the stream has ended. */
  step(input: Pointer, length: number, output: Pointer, room: number): boolean {
    const { instance, stream } = this;
    instance.setWord(stream + Stream.input, input);
    instance.setWord(stream + Stream.inputLength, length);
    instance.setWord(this.room, room);
    const result = instance.c.git_zstream_get_output_chunk(output, this.room, stream);
    instance.check(result, 'corrupt-pack', 'the pack is damaged');
    this.consumed = length - instance.word(stream + Stream.inputLength);
    this.written = instance.word(this.room);
    return instance.word(stream + Stream.status) === STREAM_END;
  }
}
