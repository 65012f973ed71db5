import { compile } from '../../lib/schema/compile.js';
import { Report, type Diagnostic } from '../../lib/schema/diagnostics.js';
import { lint } from '../../lib/schema/lint.js';
import type { Module } from '../../lib/schema/model.js';
import { parseFile } from '../../lib/schema/parse/file.js';
import type { Source } from '../../lib/schema/source.js';
import { identityOf, pathOf, readProject, type SavedFile } from './disk.js';
import { memo } from './memo.js';
import { projectOf, type Project } from './projects.js';

/** A document with the checked module that it is part of. Each source's filename is its URI. */
export interface Analysis {
  source: Source;
  module: Module;
  diagnostics: Diagnostic[];
}

interface Placement {
  identity: string;
  projectKey: string;
}

const moduleNameOf = memo((source: Source) => parseFile(source, new Report()).module?.text);
const keyOf = ({ root, recursive }: Project): string => `${recursive} ${root}`;

/** The open documents, laid over the saved files of their projects. */
export class Workspace {
  folders: string[] = [];
  private readonly documents = new Map<string, Source>();
  private readonly analyses = new Map<Source, Omit<Analysis, 'source'>>();
  private placements = new Map<string, Placement>();
  private projects = new Map<string, SavedFile[]>();
  private fingerprint = '';

  setDocument(uri: string, text: string): void {
    const isNew = !this.documents.has(uri);
    this.documents.set(uri, { filename: uri, text });
    this.analyses.clear();
    if (isNew) this.rescan();
  }

  closeDocument(uri: string): void {
    this.documents.delete(uri);
    this.analyses.clear();
    this.rescan();
  }

  /** Looks at the disk again, and tells whether anything is different. */
  rescan(): boolean {
    const earlier = this.projects;
    this.projects = new Map();
    this.placements = new Map();
    for (const uri of this.documents.keys()) {
      const file = pathOf(uri);
      if (file === undefined) continue;
      const project = projectOf(file, this.folders);
      const projectKey = keyOf(project);
      this.placements.set(uri, { identity: identityOf(file), projectKey });
      if (!this.projects.has(projectKey))
        this.projects.set(projectKey, readProject(project, earlier.get(projectKey)));
    }
    const stamps = [...this.projects.values()].flat().map(({ stamp }) => stamp);
    const fingerprint = JSON.stringify([[...this.placements], stamps]);
    if (fingerprint === this.fingerprint) return false;
    this.fingerprint = fingerprint;
    this.analyses.clear();
    return true;
  }

  analyse(uri: string): Analysis | undefined {
    const source = this.documents.get(uri);
    if (!source) return undefined;
    if (!this.analyses.has(source)) {
      const sources = this.moduleSources(source);
      const { modules, diagnostics } = compile(sources, lint);
      for (const each of sources) this.analyses.set(each, { module: modules[0]!, diagnostics });
    }
    return { source, ...this.analyses.get(source)! };
  }

  analyseOpenDocuments(): Analysis[] {
    return [...this.documents.keys()].map((uri) => this.analyse(uri)!);
  }

  /** In the order of their paths, as `eipc check` takes them, so both blame the same duplicate. */
  private moduleSources(source: Source): Source[] {
    const own = this.placements.get(source.filename);
    const name = moduleNameOf(source);
    if (!own || name === undefined) return [source];
    const saved = this.projects.get(own.projectKey)!;
    const byIdentity = new Map(saved.map((file) => [file.identity, file.source]));
    for (const [uri, { identity, projectKey }] of this.placements) {
      if (projectKey === own.projectKey || byIdentity.has(identity))
        byIdentity.set(identity, this.documents.get(uri)!);
    }
    byIdentity.set(own.identity, source);
    return [...byIdentity.keys()]
      .sort()
      .map((identity) => byIdentity.get(identity)!)
      .filter((each) => moduleNameOf(each) === name);
  }
}
