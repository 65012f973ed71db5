import { expect, test } from 'vitest';
import { project } from '../support/project.js';

const SCHEMA = `module App validator V = role is "a"
enum Mode { Light Dark = "dark" } enum Secret { A } enum Unused { A }
structure Base { size: number = 5 }
structure Item extends Base { "content-type": string(minLength: 1) "1st"?: bigint at: [number, Mode?] }
structure Box { items: Item[](maxLength: 2) }
structure BoxSent { taken: string }
union Tree = { Mode -> Tree }
error Missing { id: number } error Full { limit: number = 9 } error Empty {}
[RendererAPI] [Validator=V] [ContextBridge] interface Shop {
  put(count: number = 1, box: Box, mode: Mode = Dark) -> Base
  [Event] [Queued] changed(base: Base = {})
  [Store] state() -> Base
}
[RendererAPI] [Validator=V] interface Hidden { get() -> Secret }`;

const PROGRAM = `import type * as App from './App.eipc';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function same<A, B>(proof: Same<A, B>): void;
type Module = EipcModules['App'];
declare global { interface EipcTargets { target: 'window' | readonly 'window'[] } }

same<App.Item, { size: number; 'content-type': string; '1st'?: bigint; at: [number, App.Mode | null] }>(true);
same<App.BaseSent, { size?: number }>(true);
same<App.BoxSent, { taken: string }>(true);
same<App.Tree, Partial<Record<App.Mode, App.Tree>>>(true);
// @ts-expect-error
type NoDefaults = App.TreeSent;

declare const page: App.IShopRenderer;
const size: number = (await page.put(undefined, { items: [{ 'content-type': 'a', at: [1, null] }] })).size;
page.onChanged((base) => base.size.toFixed());
page.state.getStateSync().size.toFixed();
// @ts-expect-error
page.put({ items: [] });

const implementation: App.IShopImpl = {
  put: (count, box, mode) => (count + box.items[0].size + mode.length ? {} : { size }),
  getInitialStateState: () => ({}),
};

declare const dispatcher: App.IShopDispatcher;
dispatcher.dispatchChanged();
dispatcher.updateStateStore({});
dispatcher.editStateStore((draft) => draft.size++);
dispatcher.to('window').dispatchChanged({});
same<keyof ReturnType<typeof dispatcher.except>, 'dispatchChanged'>(true);
// @ts-expect-error
dispatcher.except(1);

same<Module['enums']['Mode'], { readonly Light: 'Light'; readonly Dark: 'dark' }>(true);
same<typeof window.App.Mode.Dark, 'dark'>(true);
same<keyof Module['enums'], 'Mode' | 'Secret' | 'Unused'>(true);
same<keyof Module['renderer'], 'Shop' | 'Hidden' | 'Mode' | 'Secret'>(true);
same<keyof Module['window'], 'Shop' | 'Mode'>(true);

same<Module['errors']['Full'], { limit: number }>(true);
same<Module['errorsSent']['Full'], { limit?: number }>(true);
same<Module['errorsSent']['Missing'], { id: number }>(true);
same<keyof Module['errors'], 'Missing' | 'Full' | 'Empty'>(true);
same<Extract<keyof EipcModules['Plain'], \`errors\${string}\`>, 'errors'>(true);`;

test('a sender may leave out what a receiver always gets, and enums and errors are described', () => {
  const { eipc, tsc } = project({
    'app.eipc': SCHEMA,
    'plain.eipc':
      'module Plain error Missing {} structure EipcTargets {} subtype bigint = string()',
    'program.ts': PROGRAM,
  });
  expect(eipc('types').status).toBe(0);
  expect(tsc({ types: [] })).toBe('');
});
