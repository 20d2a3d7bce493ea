/** One thing that is wrong with an argument. */
export interface ArgumentProblem {
  /** The property, as written in TypeScript: `index.buckets`, `primaryKey[0]`. */
  readonly path: string;
  readonly message: string;
}
