/** The `Shapes` of shapes.ts. A plugin in scripts/build/derived.ts makes this module from the public types. */
declare module 'virtual:option-shapes' {
  const shapes: unknown;
  export default shapes;
}
