import { createHooks, useStore } from 'eipc/react';
import { connect, EipcError, isExposed, withOptions } from 'eipc/renderer';
import type { Item } from './Shop.eipc.js';

const { Cart, Debug } = connect('Shop');
const { useCountStore } = createHooks('Shop');
const item: Item = 'tea';

export const reply: Promise<string> = withOptions(Cart, { timeout: 100 }).add(item);
export const direct: Promise<string> = window.Shop.Cart.add(item);
export const hasDebug: boolean = isExposed(Debug);
export const isDenial = (error: unknown) => error instanceof EipcError && error.code === 'DENIED';

export function useLabel(): string {
  const count = useCountStore();
  const text = useStore(Cart.count, (value) => value.toFixed());
  if (count.state !== 'ready' || text.state !== 'ready') return '';
  // @ts-expect-error: the count is a number
  count.result.trim();
  return text.result;
}

// @ts-expect-error: an item is a string
Cart.add(1);
// @ts-expect-error: there is no such module
connect('Shoop');
