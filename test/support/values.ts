import { expect } from 'vitest';
import { resolveOptions } from '../../lib/server/modules/options.js';
import { manifestOf } from '../../lib/server/pages/manifests.js';
import { buildServices } from '../../lib/server/modules/services.js';
import { ModuleTypes } from '../../lib/client/members.js';
import { wholeBody } from '../../lib/values/codecs/codec.js';
import { fingerprint } from './properties.js';
import { compileText } from './schema.js';

/** Both ends of a method whose one argument has this type. */
export function endsOf(type, declarations = '', options = {}) {
  const { modules, diagnostics } =
    compileText(`module A\n${declarations}\nvalidator V = AND(is_main_frame is true)
    [RendererAPI] [Validator=V] interface I { m(value: ${type}) }`);
  if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  const settings = resolveOptions(options, { isPackaged: true, environment: 'production' });
  const services = buildServices(modules[0], settings, () => 0);
  const { types } = manifestOf({ name: 'A', api: {}, services }, services);
  const page = new ModuleTypes(types).member(0, 'I.m').payloads();
  const main = services[0].routes[0].args;
  const outcome = (read) =>
    read.ok ? read.value[0] : (read.exceeded ?? read.reason.replace('validation failed at ', ''));
  const write = (value) => page.args.writeForMain([value], page.limits).leaves;
  const read = (leaves, owners = new Map(), end = leaves.length) =>
    outcome(main.readFromPage({ leaves, start: 0, end }, settings.limits, owners));
  return {
    write,
    read,
    toMain: (value) => read(structuredClone(write(value))),
    toPage(value) {
      const written = main.writeChecked([value]);
      if (!written.ok) return outcome(written);
      return page.args.readTrusted(wholeBody(structuredClone(written.value.leaves)))[0];
    },
  };
}

/** Sends values both ways, which must agree, and gives what arrives or the reason. */
export function validatorOf(type, declarations = '', references = {}) {
  const { toMain, toPage } = endsOf(type, declarations, { references });
  return (value) => {
    const arrived = toMain(value);
    expect(fingerprint(toPage(value))).toBe(fingerprint(arrived));
    return arrived;
  };
}
