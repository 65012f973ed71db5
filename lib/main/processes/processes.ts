import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Delegation } from '../../server/bindings.js';
import { delegate } from '../../server/dispatchers.js';
import type { Server } from '../../server/server.js';
import type { Service } from '../../server/services.js';
import { takingOptions } from '../../wire/cancellation.js';
import { put, type Fields } from '../../wire/objects.js';
import type { Host } from '../host.js';
import { UtilityProcess } from './utility-process.js';

function locate(label: string, entry: unknown, appPath: string): string {
  if (entry instanceof URL || (typeof entry === 'string' && entry.startsWith('file:')))
    return fileURLToPath(entry);
  if (typeof entry === 'string' && entry !== '') return path.resolve(appPath, entry);
  throw new TypeError(`${label} takes the path or file URL of the utility process's script.`);
}

function methodsOf({ routes }: Service, process: UtilityProcess): Fields {
  const callable = routes.filter(({ member }) => !['event', 'store'].includes(member.kind));
  return takingOptions((options) => {
    const methods: Fields = {};
    for (const route of callable) {
      put(methods, route.member.name, (...args: unknown[]) =>
        process.deputyOfMain().call(route, args, options),
      );
    }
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
    let handle!: object;
    // Whatever served before is released first, which may end this very entry's process.
    delegate(this.server, service, () => {
      const process = this.processFor(entry, options);
      const delegation: Delegation = {
        forPage: process.add(service) as Delegation['forPage'],
        release: () => this.release(service, entry, process),
      };
      const dispose = (): void => {
        if (service.bindings.delegation === delegation)
          delegate(this.server, service, () => undefined);
      };
      handle = { methods: methodsOf(service, process), dispose };
      return delegation;
    });
    return handle;
  }

  private processFor(entry: string, options: object): UtilityProcess {
    if (!this.byEntry.has(entry))
      this.byEntry.set(
        entry,
        new UtilityProcess(++this.lastId, this.server, this.host, entry, options),
      );
    return this.byEntry.get(entry)!;
  }

  private release(service: Service, entry: string, process: UtilityProcess): void {
    process.remove(service);
    if (process.services.length === 0) {
      this.byEntry.delete(entry);
      process.supervisor.stop(true);
    } else if (!service.isRegistered) {
      // It holds the module that is gone, and could not serve its successor.
      process.supervisor.stop(false);
      process.onExit(true);
    }
  }
}
