import { isLocation, resolveLocation } from '../../node/locations.js';
import { node } from '../../node/runtime.js';
import type { Server, Service } from '../../server/index.js';
import { takingOptions } from '../../wire/cancellation.js';
import { put, type Fields } from '../../wire/objects.js';
import type { Host } from '../host.js';
import { callBy, NO_PROCESS } from './main-client.js';
import { UtilityProcess } from './utility-process.js';

function locate(label: string, entry: unknown, appPath: string): string {
  // In a browser, an entry is only a name for a story's `loadEntry`.
  if (isLocation(entry)) return node ? resolveLocation(entry, appPath) : `${entry}`;
  throw new TypeError(`${label} takes the path or file URL of the utility process's script.`);
}

function methodsOf({ routes }: Service, process: UtilityProcess, isServed: () => boolean): Fields {
  const callable = routes.filter(({ member }) => !['event', 'store'].includes(member.kind));
  return takingOptions((options) => {
    const methods: Fields = {};
    for (const route of callable) {
      put(methods, route.member.name, (...args: unknown[]) => {
        if (isServed()) process.supervisor.want();
        return callBy(isServed() ? process.client : NO_PROCESS, route, args, options);
      });
    }
    return methods;
  });
}

/** The app's utility processes, one for each entry. */
export class Processes {
  readonly #byEntry = new Map<string, UtilityProcess>();

  constructor(
    private readonly server: Server,
    private readonly host: Host,
  ) {}

  withId(id: number): UtilityProcess | undefined {
    return [...this.#byEntry.values()][id - 1];
  }

  runIn(service: Service, given: unknown, options: object = {}): object {
    const { name } = service.model;
    const entry = locate(`${name}.runIn`, given, this.host.getAppPath());
    if (!service.isRegistered) throw new Error(`${name}.runIn: the module has been unregistered.`);
    const id = this.#byEntry.size + 1;
    const process =
      this.#byEntry.get(entry) ?? new UtilityProcess(id, this.server, this.host, entry);
    this.#byEntry.set(entry, process);
    // Whatever served before is released first, which may end this very entry's process.
    service.bindings.get(undefined)?.remote?.release();
    const isServed = (): boolean => process.services.get(service) === handle;
    const handle = {
      methods: methodsOf(service, process, isServed),
      dispose(): Promise<void> {
        if (isServed()) binding.withdraw();
        return process.supervisor.lastEnd;
      },
    };
    const binding = process.add(service, options, handle);
    return handle;
  }
}
