import type { Side } from '../../wire/messages.js';
import type { Service } from '../modules/services.js';

/** Which interfaces a page has been told of. Access is checked apart from this, at each use. */
export class Grants {
  /** What its manifests hold. */
  given: Service[] = [];
  /** By side: what it may yet be given, since that came late or needs only a role. */
  untold: [Service[], Service[]] = [[], []];
  /** Those of them that were registered after its hello. */
  late: Service[] = [];
  #hadAny = false;

  get wasGivenAny(): boolean {
    return this.#hadAny || this.given.length > 0;
  }

  has(service: Service): boolean {
    return this.given.includes(service);
  }

  /** Gives what this side has not been told of and may now have. */
  takeDue(side: Side, isDue: (service: Service) => boolean): Service[] {
    const due = this.untold[side].filter(isDue);
    this.untold[side] = this.untold[side].filter((service) => !due.includes(service));
    this.given.push(...due.filter((service) => !this.has(service)));
    return due;
  }

  dropUnregistered(): void {
    const remaining = (services: Service[]): Service[] =>
      services.filter(({ isRegistered }) => isRegistered);
    this.#hadAny = this.wasGivenAny;
    this.given = remaining(this.given);
    this.late = remaining(this.late);
    this.untold = [remaining(this.untold[0]), remaining(this.untold[1])];
  }
}
