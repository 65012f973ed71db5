import type { Module } from '../../lib/schema/model.js';
import type { Form } from './forms.js';
import { block, documented, helperName, privateName } from './syntax.js';

export const fileTypeName = (module: Module, form: Form): string =>
  form === 'sent' ? privateName('SentFile', module) : helperName('ReceivedFile', module);

export function emitFileHelpers(module: Module): string[] {
  if (!module.resourceTypes.has('file')) return [];
  const received = fileTypeName(module, 'received');
  const fields = block([
    'name: string;',
    'type: string;',
    'size: number;',
    documented('Null for a file that a script has made.', 'path: string | null;'),
  ]);
  const inMain = `EipcTargets extends { target: unknown } ? ${received} : never`;
  return [
    documented('A `file` as main gets it.', `export interface ${received} ${fields}`),
    documented(
      'Main can also pass a file that it has received to a utility process.',
      `type ${fileTypeName(module, 'sent')} = globalThis.File | (${inMain});`,
    ),
  ];
}
