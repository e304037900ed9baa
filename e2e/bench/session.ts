/** One contender in one tab, or native git in one directory. The calls are those of `pages/`. */
export interface Session {
  call(name: string, ...args: unknown[]): Promise<{ ms: number; value: unknown }>;
  close(): Promise<void>;
}
