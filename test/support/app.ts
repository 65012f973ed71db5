import { closeAllPages, configureApp, openPage } from 'eipc/testing';
import { registerSchema, unregisterSchema } from 'eipc/main';
import { afterEach, beforeEach, vi } from 'vitest';

export const HEAD =
  'module Test\nvalidator Own = AND(origin is "app://main" is_main_frame is true)\n';
export const TAGS = '[RendererAPI] [Validator=Own] [ContextBridge]';

const registered = [];

export function track(api) {
  registered.push(api);
  return api;
}

export const register = (body, options = undefined) =>
  track(registerSchema({ source: HEAD + body }, options));
export const open = (url = 'app://main/') => openPage({ url });

/** Lets every message that is under way arrive. */
export async function settle() {
  for (let round = 0; round < 6; round++) await new Promise((resolve) => setImmediate(resolve));
}

export function reset() {
  closeAllPages();
  registered.splice(0).forEach(unregisterSchema);
  configureApp();
}

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(reset);
