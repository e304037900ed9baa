/** A seeded source of choices. The same seed gives the same case on every machine. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) | 1;
    for (let i = 0; i < 8; i++) this.next();
  }

  /** A number from 0 up to 1, by xorshift. */
  next() {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (Math.imul(this.state, 0x2545f491) >>> 0) / 2 ** 32;
  }

  /** Both ends included. */
  between(low: number, high: number) {
    return low + Math.floor(this.next() * (high - low + 1));
  }

  chance(probability: number) {
    return this.next() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)] as T;
  }

  /** Calls one of the functions, each as often as its weight says. */
  weighted<T>(...choices: [weight: number, make: () => T][]): T {
    let left = this.next() * choices.reduce((sum, [weight]) => sum + weight, 0);
    return (choices.find(([weight]) => (left -= weight) < 0) ?? this.pick(choices))[1]();
  }

  /** The words, some of the time. */
  maybe(probability: number, ...words: string[]) {
    return this.chance(probability) ? words : [];
  }

  times<T>(low: number, high: number, make: () => T) {
    return Array.from({ length: this.between(low, high) }, make);
  }
}
