import type { Layout } from './layouts/layout.js';
import type { Plan } from './plan.js';
import type { PackageJson } from './project.js';
import type { Scripts } from './scripts.js';

/** What each part of `eipc init` works with. */
export interface Setup {
  plan: Plan;
  manifest: PackageJson;
  layout: Layout;
  scripts: Scripts;
  /** The app's own files before any change, without hidden ones and build output. */
  files: string[];
}
