// Names the tests that passed only when run again, which a green run would otherwise hide.
import { appendFileSync } from 'node:fs';
import type { FullConfig, Reporter, Suite } from '@playwright/test/reporter';

export default class RetryReporter implements Reporter {
  private suite?: Suite;
  private label = '';

  onBegin(config: FullConfig, suite: Suite): void {
    this.suite = suite;
    this.label = String(config.metadata.label);
  }

  onEnd(): void {
    const lines = this.summary().join('\n');
    console.log(`\n${lines}`);
    // CI repeats the summaries of all its runs as its last words.
    if (process.env.EIPC_RETRY_LOG) appendFileSync(process.env.EIPC_RETRY_LOG, `${lines}\n`);
  }

  private summary(): string[] {
    const ran = this.suite?.allTests().filter(({ results }) => results.length > 0) ?? [];
    if (ran.length === 0) return [`${this.label}: no test ran.`];
    if (ran.every(({ retries }) => retries === 0)) return [`${this.label}: retries were off.`];
    const retried = ran.filter(({ results }) => results.length > 1);
    if (retried.length === 0) return [`${this.label}: no test needed a retry.`];
    return [
      `${this.label}: ${retried.length} of ${ran.length} needed a retry:`,
      ...retried.map((test) => {
        const outcome = test.outcome() === 'flaky' ? 'passed on retry' : 'failed again';
        return `  ${outcome}: ${test.titlePath().filter(Boolean).join(' › ')}`;
      }),
    ];
  }
}
