// Makes a member of each channel, with comments on where it came from and what to look at.
import type TS from 'typescript';
import { ts } from '../compiler.js';
import type { Channel } from '../find/channels.js';
import { siteOf, type Use } from '../find/uses.js';
import type { Omissions } from '../omissions.js';
import type { Place, Project } from '../project/program.js';
import { A_FUNCTION, A_PORT } from '../types/leaves.js';
import { branchesOf, reasonsIn, whyUnknown, word, type Shape } from '../types/shape.js';
import { docOf, type Translator } from '../types/translator.js';
import { listenerOf, type Listener } from './listeners.js';
import { Parameters, type Parameter } from './parameters.js';
import { Results, syncRepliesOf } from './results.js';
import { Risks } from './risks.js';
import { argumentsOf, mappedSlotsOf } from './senders.js';

export interface Member {
  channel: string;
  kind: 'method' | 'sync' | 'event';
  /** Main's end of it, where that was found. */
  place: Place;
  parameters: Parameter[];
  result: Shape;
  comments: string[];
}

const MAX_PLACES = 3;
const LACKING: Record<Channel['kind'], [sender: string, receiver: string]> = {
  invoke: ['No page was seen to call it.', 'No handler was found in main.'],
  message: [
    'No page was seen to send it. If none does, remove it.',
    'No listener was found in main.',
  ],
  event: ['Main was not seen to send it.', 'No page was seen to listen.'],
};

const FIXED = /^(["'\d-]|(number|boolean|true|false|null|void)$)/;

export class Describer {
  readonly #parameters: Parameters;
  readonly #results: Results;
  readonly #risks: Risks;

  constructor(
    private readonly project: Project,
    private readonly translator: Translator,
    private readonly omissions: Omissions,
    private readonly events: Channel[],
  ) {
    this.#parameters = new Parameters(project.checker, translator);
    this.#results = new Results(project.checker, translator);
    this.#risks = new Risks(project);
  }

  memberOf(channel: Channel): Member {
    const { project } = this;
    const { name, kind, senders } = channel;
    const receivers = withoutRelays(channel.receivers);
    const listeners = receivers.map((use) => listenerOf(project, use));
    const parameters = this.#parameters.of({
      declared: [
        ...listeners.flatMap(({ signatures }) => signatures.map(({ slots }) => slots)),
        ...senders.map((use) => mappedSlotsOf(project, use)).filter((slots) => slots !== undefined),
      ],
      passed: senders.map((use) => argumentsOf(project, use)),
    });
    const isSync =
      kind === 'message' &&
      (senders.some(({ action }) => action === 'pageSendsSync') ||
        (senders.length === 0 && listeners.some((each) => syncRepliesOf(each).length > 0)));
    let result = kind === 'invoke' ? this.#results.ofInvoke(listeners, senders) : word('void');
    if (isSync) result = this.#results.ofSync(listeners, senders);
    const [inMain, inPages] = kind === 'event' ? [senders, receivers] : [receivers, senders];
    const sites = (inMain.length > 0 ? inMain : inPages).map(siteOf);
    this.#listUncarried(name, sites[0]!, parameters);
    return {
      channel: name,
      kind: kind === 'event' ? kind : isSync ? 'sync' : 'method',
      place: project.placeOf(sites[0]!),
      parameters,
      result,
      comments: [
        ...(kind === 'event' ? [] : this.#docOf(listeners)),
        `Was ${JSON.stringify(name)}, at ${this.#placesOf(sites)}.`,
        ...[senders, receivers].flatMap((uses, end) =>
          uses.length > 0 ? [] : LACKING[kind][end]!,
        ),
        ...this.#notesOnEmits(channel),
        ...(kind === 'event' ? [] : this.#notesOnMain(listeners, parameters)),
        ...parameters.flatMap((each) => [
          ...(each.isRest ? [`${each.name} was a rest parameter. Pass it as one array.`] : []),
          ...whyUnknown(each.name, each.shape),
        ]),
        ...whyUnknown('The result', result),
      ],
    };
  }

  #placesOf(sites: TS.Node[]): string {
    const places = sites
      .map((site) => this.project.placeOf(site))
      .map(({ file, line }) => `${file}:${line}`);
    const more = places.length - MAX_PLACES;
    return places.slice(0, MAX_PLACES).join(', ') + (more > 0 ? ` and ${more} more` : '');
  }

  #docOf([listener]: Listener[]): string[] {
    const { checker } = this.project;
    const body = listener?.body;
    const name = body && ts.getNameOfDeclaration(body);
    return name ? docOf(checker, checker.getSymbolAtLocation(name)) : [];
  }

  #notesOnEmits({ kind, emits }: Channel): string[] {
    const who = kind === 'event' ? 'The page' : 'Main';
    return emits.length > 0
      ? [`${who} emits it too, at ${this.#placesOf(emits.map(siteOf))}.`]
      : [];
  }

  /** A number, or one of a fixed set of words, cannot name a file or a command of the page's choice. */
  #mayHoldText(shape: Shape): boolean {
    return branchesOf(shape).some((branch) => {
      if (branch.kind !== 'word') return true;
      const declared = this.translator.declarations.find(({ name }) => name === branch.text);
      if (!declared) return !FIXED.test(branch.text);
      return declared.kind !== 'enum' && this.#mayHoldText(declared.shape);
    });
  }

  #notesOnMain(listeners: Listener[], parameters: Parameter[]): string[] {
    const isInside = (use: Use): boolean =>
      listeners.some(({ body }) => body && ts.findAncestor(siteOf(use), (node) => node === body));
    const isReply = (use: Use): boolean =>
      /\.(reply|sender\.send)$/.test(use.trail.calls[0]!.expression.getText()) && isInside(use);
    const replies = this.events.filter(({ senders }) => senders.some(isReply));
    const risks = parameters.flatMap(({ name, shape }, at) =>
      listeners
        .flatMap(({ body, offset }) =>
          body && this.#mayHoldText(shape) ? this.#risks.of(body, offset + at) : [],
        )
        .map((reached) => `${name} reaches ${reached}.`),
    );
    return [
      ...(listeners.length > 1
        ? [`Main has ${listeners.length} listeners for it, and a method has one implementation.`]
        : []),
      ...replies.map(
        ({ name }) => `It replies with ${JSON.stringify(name)}, which could be its result.`,
      ),
      ...new Set(risks),
    ];
  }

  #listUncarried(channel: string, site: TS.Node, parameters: Parameter[]): void {
    for (const { name, shape } of parameters) {
      const why = reasonsIn(shape).find((each) => each === A_FUNCTION || each === A_PORT);
      if (why)
        this.omissions.unread(site, `the argument ${name} of ${JSON.stringify(channel)}: ${why}`);
    }
  }
}

/** A loop that hands many channels to the app's own emitter is not the listener of any, if one is found there. */
function withoutRelays(receivers: Use[]): Use[] {
  const isRelay = ({ trail }: Use): boolean => trail.calls.length === 1 && trail.bindings.size > 0;
  const others = receivers.filter((use) => !isRelay(use));
  return others.length > 0 ? others : receivers;
}
