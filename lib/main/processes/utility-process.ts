import type { Binding } from '../../server/bindings.js';
import type { Connection } from '../../server/connection.js';
import { MAIN_ID } from '../../server/control.js';
import { DENIED } from '../../server/gate.js';
import type { Server } from '../../server/server.js';
import type { Service } from '../../server/services.js';
import { PROCESS_ENDED, type WireError } from '../../wire/errors.js';
import type { Host } from '../host.js';
import type { ChildLink } from './child-link.js';
import { Deputy } from './deputy.js';
import { EntryModules } from './entry-modules.js';
import { clearanceOf, keyOf, mayGoDirect, tieToPage } from './page-links.js';
import { StandIn } from './stand-in.js';
import { Supervisor } from './supervisor.js';

/** One entry: the interfaces that it serves, and who is linked to it. */
export class UtilityProcess {
  private readonly supervisor: Supervisor;
  private readonly modules: EntryModules;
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
    this.modules = new EntryModules(server);
    this.supervisor = new Supervisor(host, entry, options, {
      expected: () => this.services.map(keyOf),
      describe: (name) => this.modules.describe(name),
      onRefused: (name, refusal) => this.modules.tellOfRefusal(name, refusal),
      onReady: () => this.onReady(),
      onDown: (hadServed) => this.onDown(hadServed),
    });
  }

  get services(): Service[] {
    return [...this.standIns.keys()];
  }

  /** Gives what finds each page's binding. */
  add(service: Service): (page: Connection) => Binding {
    const isOutdated = this.modules.renew(service.shapes.module.name);
    if (isOutdated) this.supervisor.replace();
    const standIns = new WeakMap<Connection, StandIn>();
    this.standIns.set(service, standIns);
    this.supervisor.servicesChanged();
    const directTo = mayGoDirect(service) ? this.id : undefined;
    return (page) => {
      if (!standIns.has(page))
        standIns.set(page, new StandIn(this.server, service, page, directTo, this));
      return standIns.get(page)!.binding;
    };
  }

  /** The process ends with the last one. */
  remove(service: Service): void {
    this.standIns.delete(service);
    if (this.standIns.size === 0) return this.supervisor.stop();
    if (!service.isRegistered)
      this.supervisor.tell({ type: 'unregister', name: service.shapes.module.name });
    this.supervisor.servicesChanged();
  }

  /** The link that a page asks for, or why it gets none. */
  directLinkOf(page: Connection, epoch: number): ChildLink | WireError {
    const current = this.directLinks.get(page);
    if (current && epoch <= current.epoch)
      return epoch === current.epoch ? current.link : PROCESS_ENDED;
    // A window's own implementation in main comes before the process.
    const services = (): Service[] =>
      this.services.filter((each) => mayGoDirect(each) && each.bindings.serving(page)?.remote);
    if (!services().some((service) => page.mayCall(service))) return DENIED;
    const isInDoubt = current !== undefined && !current.link.failure;
    current?.link.close();
    const link = this.supervisor.newLink(() => clearanceOf(page, services()), { isInDoubt });
    tieToPage(link, page, false);
    this.directLinks.set(page, { epoch, link });
    return link;
  }

  deputyFor(page: Connection): Deputy {
    const current = this.deputies.get(page);
    if (current && !current.isLost) return current;
    const isInDoubt = current !== undefined && !current.link.failure;
    const link = this.supervisor.newLink(() => clearanceOf(page, this.services), { isInDoubt });
    const deputy = new Deputy(link, this.host);
    tieToPage(link, page, true, () => deputy.keepBehindNews());
    this.deputies.set(page, deputy);
    return deputy;
  }

  /** For the calls that main makes itself. */
  deputyOfMain(): Deputy {
    if (this.ownDeputy && !this.ownDeputy.isLost) return this.ownDeputy;
    const link = this.supervisor.newLink(
      () => {
        const keys = this.services.map(keyOf);
        const verdicts = Object.fromEntries(keys.map((key) => [key, true as const]));
        return { url: '', origin: '', verdicts, unmetered: keys };
      },
      { isInDoubt: true, startsLast: true },
    );
    link.open(MAIN_ID, true, 'main');
    return (this.ownDeputy = new Deputy(link, this.host));
  }

  private eachStandIn(visit: (standIn: StandIn, service: Service, page: Connection) => void): void {
    for (const [service, standIns] of this.standIns) {
      for (const page of this.server.connections) {
        const standIn = standIns.get(page);
        if (standIn) visit(standIn, service, page);
      }
    }
  }

  private onReady(): void {
    this.eachStandIn((standIn, service, page) => {
      if (standIn.isInUse && !standIn.directTo) standIn.follow();
      if (this.hasMissedStores) this.server.restartStores(service, [page]);
    });
    this.hasMissedStores = false;
  }

  /** Reading a store anew starts the process, which must not happen for ever if it cannot start. */
  private onDown(hadServed: boolean): void {
    this.hasMissedStores = !hadServed;
    this.eachStandIn((standIn, service, page) => {
      standIn.forgetStates();
      if (standIn.directTo) this.server.tellPlace(service, page, hadServed ? 'died' : 'failed');
      if (hadServed) this.server.restartStores(service, [page]);
    });
  }
}
