import { isLocation, resolveLocation } from '../../node/locations.js';
import { node } from '../../node/runtime.js';
import type { Delegation } from '../../server/bindings.js';
import { delegate } from '../../server/dispatchers.js';
import type { Server } from '../../server/server.js';
import type { Service } from '../../server/services.js';
import { takingOptions } from '../../wire/cancellation.js';
import { put, type Fields } from '../../wire/objects.js';
import type { Host } from '../host.js';
import { Deputy } from './deputy.js';
import { UtilityProcess } from './utility-process.js';

function locate(label: string, entry: unknown, appPath: string): string {
  // In a browser, an entry is only a name for a story's `loadEntry`.
  if (isLocation(entry)) return node ? resolveLocation(entry, appPath) : `${entry}`;
  throw new TypeError(`${label} takes the path or file URL of the utility process's script.`);
}

function methodsOf({ routes }: Service, deputy: () => Deputy): Fields {
  const callable = routes.filter(({ member }) => !['event', 'store'].includes(member.kind));
  return takingOptions((options) => {
    const methods: Fields = {};
    for (const route of callable)
      put(methods, route.member.name, (...args: unknown[]) => deputy().call(route, args, options));
    return methods;
  });
}

/** The app's utility processes, one for each entry. */
export class Processes {
  private readonly byEntry = new Map<string, UtilityProcess>();
  private lastId = 0;

  constructor(
    private readonly server: Server,
    private readonly host: Host,
  ) {}

  withId(id: unknown): UtilityProcess | undefined {
    return [...this.byEntry.values()].find((each) => each.id === id);
  }

  /** `X.runIn`. The options of an entry's first interface hold. */
  runIn(service: Service, given: unknown, options: object = {}): object {
    const { name } = service.model;
    const entry = locate(`${name}.runIn`, given, this.host.getAppPath());
    if (!service.isRegistered) throw new Error(`${name}.runIn: the module has been unregistered.`);
    let process: UtilityProcess | undefined;
    // Whatever served before is released first, which may end this very entry's process.
    delegate(this.server, service, () => {
      process = this.processFor(entry, options);
      return {
        forPage: process.add(service) as Delegation['forPage'],
        release: () => {
          process?.remove(service);
          if (process?.services.length === 0) this.byEntry.delete(entry);
          process = undefined;
        },
      };
    });
    return {
      methods: methodsOf(service, () => process?.deputyOfMain() ?? Deputy.ofNobody(this.host)),
      dispose: () => process && delegate(this.server, service, () => undefined),
    };
  }

  private processFor(entry: string, options: object): UtilityProcess {
    if (!this.byEntry.has(entry))
      this.byEntry.set(
        entry,
        new UtilityProcess(++this.lastId, this.server, this.host, entry, options),
      );
    return this.byEntry.get(entry)!;
  }
}
