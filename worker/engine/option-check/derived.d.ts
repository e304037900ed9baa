// A plugin in scripts/build/derived.ts makes these modules from the public types. Each is a `Shapes` of shapes.ts.

/** Every call. */
declare module 'virtual:option-shapes' {
  const shapes: unknown;
  export default shapes;
}

/** Every call's name, and the shapes of only those that the page checks. */
declare module 'virtual:option-shapes/page' {
  const shapes: unknown;
  export default shapes;
}
