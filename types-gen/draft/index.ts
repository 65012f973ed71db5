// `eipc draft`: a first schema from an app's hand-written IPC. It runs none of the app's code.
import fs from 'node:fs';
import path from 'node:path';
import { BUILT_IN_TYPES } from '../../lib/schema/vocabulary.js';
import { EXIT } from '../cli/exit.js';
import { isFile, realPath, textOf } from '../cli/paths.js';
import { count, printError } from '../cli/print.js';
import { MODULE, OWN_PAGE, SCHEMA_FILE } from '../init/starter.js';
import { ts } from './compiler.js';
import { joinEnds, type Channel } from './find/channels.js';
import { findUses, siteOf } from './find/uses.js';
import { Describer } from './members/describer.js';
import { Names } from './names.js';
import { Omissions } from './omissions.js';
import { findFiles, type ProjectFiles } from './project/files.js';
import { readProject, type Project } from './project/program.js';
import { printReport } from './report.js';
import { isInJavaScript } from './syntax.js';
import { Translator } from './types/translator.js';
import { groupMembers } from './write/groups.js';
import { printSchema } from './write/print.js';

const MENTIONS_IPC = /\bipc(Main|Renderer)\b|\bwebContents\b/;

const progress = (step: string): void => console.error(`${step}...`);

function whyNotHere(out: string): string | undefined {
  if (!isFile('package.json'))
    return "There is no package.json here. Run eipc draft in your Electron app's folder.";
  if (!out.endsWith('.eipc')) return '--out needs the name of a file that ends in .eipc.';
  if (fs.lstatSync(out, { throwIfNoEntry: false }))
    return `${out} exists, and eipc draft replaces no file. Name another with --out.`;
  return undefined;
}

/** The files of one module merge, so the draft keeps clear of those that the app has. */
function freeModuleName({ all }: ProjectFiles): string {
  const taken = all
    .filter((file) => file.endsWith('.eipc'))
    .flatMap((file) => /^\s*module\s+([\w.]+)/m.exec(textOf(file))?.[1] ?? []);
  return new Names(taken).take([MODULE, 'Draft']);
}

function listUnparsed(
  { program, sources, placeOf }: Project,
  { tooLarge }: ProjectFiles,
  omissions: Omissions,
): void {
  for (const file of tooLarge.filter((each) => MENTIONS_IPC.test(textOf(each))))
    omissions.unread({ file, line: 1 }, 'the file is over 1 MB, and was taken for a bundle');
  for (const source of sources.filter(({ text }) => MENTIONS_IPC.test(text))) {
    const [fault] = program.getSyntacticDiagnostics(source);
    if (!fault) continue;
    const line = source.getLineAndCharacterOfPosition(fault.start).line + 1;
    omissions.unread(
      { file: placeOf(source).file, line },
      'the file has a syntax error, so part of it may be missed',
    );
  }
}

/** What made the types of the whole draft less exact than they could be. */
function adviceOn(project: Project, channels: Channel[]): string[] {
  const sites = channels.flatMap(({ receivers }) => receivers.map(siteOf));
  const isLoose = sites.some((site) => !isInJavaScript(site) && project.isLoose(site));
  const hasElectron = project.program
    .getSourceFiles()
    .some(({ fileName }) => fileName.endsWith('/electron.d.ts'));
  return [
    ...(hasElectron
      ? []
      : ["With the app's dependencies installed, fewer types would be unknown."]),
    ...(isLoose
      ? ['strictNullChecks is off, so add ? to a type wherever null may come in its place.']
      : []),
  ];
}

export function draft(out = SCHEMA_FILE): number {
  const obstacle = whyNotHere(out);
  if (obstacle) {
    printError(obstacle);
    return EXIT.wrongCall;
  }
  const root = realPath('.');
  const files = findFiles(root);
  progress(`Reading ${count(files.scripts.length, 'file')} with TypeScript ${ts.version}`);
  const project = readProject(root, files);
  const omissions = new Omissions(project);
  listUnparsed(project, files, omissions);

  progress('Finding channels');
  const channels = joinEnds(findUses(project, omissions), omissions);

  progress(`Working out the types of ${count(channels.length, 'channel')}`);
  const names = new Names([OWN_PAGE, ...BUILT_IN_TYPES.keys()]);
  const translator = new Translator(project, names);
  const events = channels.filter(({ kind }) => kind === 'event');
  const describer = new Describer(project, translator, omissions, events);
  const groups = groupMembers(
    channels.map((channel) => describer.memberOf(channel)),
    names,
  );

  if (groups.length > 0) {
    fs.mkdirSync(path.dirname(out), { recursive: true });
    fs.writeFileSync(out, printSchema(freeModuleName(files), groups, translator.declarations), {
      flag: 'wx',
    });
  }
  printReport(out, groups, omissions, adviceOn(project, channels));
  return groups.length > 0 ? EXIT.ok : EXIT.problems;
}
