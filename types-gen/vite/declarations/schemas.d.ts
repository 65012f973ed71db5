declare module '*.eipc' {
  /** What `registerSchema` takes. */
  const schema: { source: string; filename: string };
  export default schema;
}
