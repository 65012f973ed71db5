// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- an import would not do under every setting
/// <reference path="./schemas.d.ts" />

/** Paths start at the folder of the nearest `package.json`, from Vite's root upwards. */
export interface EipcOptions {
  /** The folder for the types, like `--out`. By default they are written beside the schema. */
  out?: string;
  /** Schema files or folders, as `eipc types` takes them. By default they are looked for. */
  schemas?: string | readonly string[];
}

/** No more is said of it, so that it fits the `plugins` of every version of Vite. */
export interface EipcPlugin {
  name: string;
}

/** Lets code import `.eipc` files, reports their errors, and keeps their types up to date. */
export declare function eipc(options?: EipcOptions): EipcPlugin[];

export default eipc;
