import type { Binding } from '../../server/bindings.js';
import type { Connection } from '../../server/connection.js';
import type { ToMain } from '../../server/control.js';
import { tellOfRefusal } from '../../server/gate.js';
import type { Server } from '../../server/server.js';
import type { Service } from '../../server/services.js';
import type { Host } from '../host.js';
import type { ChildLink, Post } from './child-link.js';
import { Deputy } from './deputy.js';
import { closeLink, keyOf, openPageLink } from './page-links.js';
import { StandIn } from './stand-in.js';
import { Supervisor } from './supervisor.js';

/** A direct port would skip these, since both are decided in main for each call. */
const mayGoDirect = ({ access, settings }: Service): boolean =>
  access.isStatic && settings.middleware.length === 0;

/** One entry: the interfaces that it serves, and who is linked to it. */
export class UtilityProcess {
  readonly supervisor: Supervisor;
  private readonly standIns = new Map<Service, WeakMap<Connection, StandIn>>();
  /** A page counts its links to a process, so that both its sides can tell which is meant. */
  private readonly directLinks = new WeakMap<Connection, { epoch: number; link: ChildLink }>();
  private readonly deputies = new WeakMap<Connection, Deputy>();
  private ownDeputy: Deputy | undefined;
  private hasMissedStores = false;

  constructor(
    readonly id: number,
    private readonly server: Server,
    private readonly host: Host,
    entry: string,
    options: object,
  ) {
    this.supervisor = new Supervisor(host, entry, options, {
      expected: () => this.services.map(keyOf),
      onMessage: (message, post) => this.receive(message, post),
      onReady: () => this.onReady(),
      onExit: (hadServed) => this.onExit(hadServed),
    });
  }

  get services(): Service[] {
    return [...this.standIns.keys()];
  }

  /** Gives what finds each page's binding. */
  add(service: Service): (page: Connection) => Binding {
    const standIns = new WeakMap<Connection, StandIn>();
    this.standIns.set(service, standIns);
    this.clearMainAgain();
    const directTo = mayGoDirect(service) ? this.id : undefined;
    return (page) => {
      if (!standIns.has(page))
        standIns.set(page, new StandIn(this.server, service, page, directTo, this));
      return standIns.get(page)!.binding;
    };
  }

  remove(service: Service): void {
    this.standIns.delete(service);
    this.clearMainAgain();
  }

  /** Undefined for a page that passes no validator here, and for a link that has been replaced. */
  directLinkOf(page: Connection, epoch: number): ChildLink | undefined {
    const current = this.directLinks.get(page);
    if (current && epoch <= current.epoch)
      return epoch === current.epoch ? current.link : undefined;
    const services = (): Service[] => this.servicesOf(page).filter(mayGoDirect);
    if (!services().some((service) => page.mayCall(service))) return undefined;
    if (current) closeLink(current.link);
    const link = openPageLink(this.supervisor, page, false, services);
    this.directLinks.set(page, { epoch, link });
    return link;
  }

  deputyFor(page: Connection): Deputy {
    const current = this.deputies.get(page);
    if (current && !current.isLost) return current;
    const link = openPageLink(this.supervisor, page, true, () => this.servicesOf(page));
    const deputy = new Deputy(link, this.host);
    this.deputies.set(page, deputy);
    return deputy;
  }

  /** For the calls that main makes itself. */
  deputyOfMain(): Deputy {
    if (this.ownDeputy && !this.ownDeputy.isLost) return this.ownDeputy;
    const link = this.supervisor.newLink();
    link.send({ type: 'open', pageId: 0, isMain: true, clearance: this.mainsClearance() });
    return (this.ownDeputy = new Deputy(link, this.host));
  }

  private mainsClearance(): { url: ''; origin: ''; verdicts: Record<string, true> } {
    const verdicts = Object.fromEntries(this.services.map((each) => [keyOf(each), true as const]));
    return { url: '', origin: '', verdicts };
  }

  private clearMainAgain(): void {
    this.ownDeputy?.link.send({ type: 'clearance', clearance: this.mainsClearance() });
  }

  /** A window's own implementation in main comes before the process. */
  private servicesOf(page: Connection): Service[] {
    return this.services.filter(({ bindings }) => bindings.serving(page)?.remote);
  }

  private receive(message: ToMain & { type: 'serve' | 'refused' }, post: Post): void {
    const name = message.type === 'serve' ? message.name : message.module;
    const service = this.services.find(({ shapes }) => shapes.module.name === name);
    if (message.type === 'refused') {
      if (service) tellOfRefusal(service.settings, message.refusal);
    } else if (service) {
      const { limits, isPackaged, maskError, onRefused } = service.settings;
      const { module } = service.shapes;
      const { firstRoute } = this.server.modules.get(name)!;
      const uses = { masksErrors: !!maskError, hearsRefusals: !!onRefused };
      post({ type: 'module', module, firstRoute, limits, isPackaged, ...uses }, []);
    } else {
      const known = [...new Set(this.services.map(({ shapes }) => shapes.module.name))].join(', ');
      const reason = `Main runs no interface of module "${name}" in this entry, only of: ${known}.`;
      post({ type: 'noModule', name, reason }, []);
    }
  }

  private eachPage(visit: (service: Service, page: Connection, standIn?: StandIn) => void): void {
    for (const [service, standIns] of this.standIns)
      for (const page of this.server.connections) visit(service, page, standIns.get(page));
  }

  private onReady(): void {
    this.eachPage((service, page, standIn) => {
      if (standIn?.isInUse && !standIn.directTo) standIn.follow();
      if (this.hasMissedStores && standIn) this.server.restartStores(service, [page]);
    });
    this.hasMissedStores = false;
  }

  /** Reading a store anew starts the process, which must not happen for ever if it cannot start. */
  onExit(hadServed: boolean): void {
    this.hasMissedStores = !hadServed;
    this.eachPage((service, page, standIn) => {
      if (!standIn) return;
      standIn.forgetStates();
      this.server.tellPlace(service, page, hadServed ? 'died' : 'failed');
      if (hadServed) this.server.restartStores(service, [page]);
    });
  }
}
