// Adding to the project's scripts, in their own style.
import path from 'node:path/posix';
import { importLine, specifiersIn, usesRequire, withImport } from './code/imports.js';
import { isTypeScript, parseScript, type Script } from './code/script.js';
import { restyle, styleOf, type Style } from './code/style.js';
import type { Layout } from './layouts/layout.js';
import type { Plan } from './plan.js';
import { relativeTo, stemOf, type PackageJson } from './project.js';
import type { Dialect } from './starter.js';

export class Scripts {
  /** That of main, for a script that is new or shows none. */
  private readonly style: Style;

  constructor(
    private readonly plan: Plan,
    private readonly layout: Layout,
    private readonly manifest: PackageJson,
  ) {
    this.style = styleOf(layout.main ? this.parse(layout.main) : undefined);
  }

  parse(file: string): Script | undefined {
    return parseScript(file, this.plan.read(file));
  }

  styleOf(script: Script): Style {
    return styleOf(script, this.style);
  }

  /** A page's entry script always is. */
  private isBundled(file: string): boolean {
    const { bundler, hasOtherBundler, page } = this.layout;
    return Boolean(bundler ?? hasOtherBundler) || file === page;
  }

  dialectOf(file: string): Dialect {
    if (isTypeScript(file)) return { isTypeScript: true, isCommonJs: false };
    const script = this.parse(file);
    const isCommonJs = this.isBundled(file)
      ? script !== undefined && usesRequire(script)
      : !file.endsWith('.mjs') && this.manifest.type !== 'module';
    return { isTypeScript: false, isCommonJs: isCommonJs || file.endsWith('.cjs') };
  }

  create(file: string, code: string, purpose: string): void {
    this.plan.create(file, restyle(code, this.style), purpose);
  }

  /** Makes `file` load a package, unless it does. */
  addImport(file: string, specifier: string, purpose: string): void {
    const script = this.parse(file);
    if (script && specifiersIn(script).includes(specifier)) return;
    const line = importLine(specifier, '', this.dialectOf(file).isCommonJs);
    const text = script && withImport(script, line, this.styleOf(script));
    if (!this.replace(file, text, purpose))
      this.plan.leaveToUser(`${file} could not be parsed. Add this below its imports:`, [line]);
  }

  /** Makes `file` load another of the project's scripts. */
  link(file: string, other: string, purpose: string): void {
    const script = this.parse(file);
    const namesExtensions =
      !this.isBundled(file) ||
      !/\.ts$/.test(other) ||
      (script ? specifiersIn(script) : []).some((each) => /^\..*\.js$/.test(each));
    const relative = relativeTo(file, other);
    this.addImport(
      file,
      namesExtensions ? relative.replace(/ts$/, 'js') : stemOf(relative),
      purpose,
    );
  }

  /** Whether `file` loads `other`, by a relative path or an alias. */
  loads(file: string, other: string): boolean {
    const script = this.parse(file);
    const nameOf = (each: string): string => path.basename(stemOf(each));
    return (script ? specifiersIn(script) : []).some((each) => nameOf(each) === nameOf(other));
  }

  /** An edit that leaves a file unparsable is not made. */
  replace(file: string, text: string | undefined, purpose: string): boolean {
    if (text === undefined || !parseScript(file, text)) return false;
    this.plan.write(file, text, purpose);
    return true;
  }
}
