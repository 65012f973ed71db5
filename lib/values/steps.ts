import { TooLarge } from './budget.js';

/**
 * Counts the work of writing a page's value in main: each field, item and branch that is looked at.
 * Unlike a budget, it keeps what a branch took that was then given up.
 */
export class Steps {
  taken = 0;

  constructor(private readonly allowed: number) {}

  take(count = 1): void {
    this.taken += count;
    if (this.taken > this.allowed) throw new TooLarge('maxValues');
  }
}
