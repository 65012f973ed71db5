// The text of the schema.
import { OWN_PAGE, validatorText } from '../../init/starter.js';
import { isName } from '../names.js';
import { isWord, unionOf, type Declaration, type Field, type Shape } from '../types/shape.js';
import type { Group } from './groups.js';
import { plainLine, stringLiteral } from './text.js';

const WIDTH = 100;
const TAGS = { method: '', sync: '[Sync] ', event: '[Event] ' };

const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');
const commented = (comments: string[], text: string): string =>
  [...comments.map((line) => `// ${plainLine(line)}`.trimEnd()), text].join('\n');
const fitsOneLine = (text: string): boolean => text.length <= WIDTH - 20 && !text.includes('\n');
const block = (items: string[], separator = '\n'): string =>
  `{\n${indented(items.join(separator))}\n}`;

function fieldText({ name, shape, isOptional, comments }: Field): string {
  const key = isName(name) ? name : stringLiteral(name);
  return commented(comments, `${key}${isOptional ? '?' : ''}: ${shapeText(shape)}`);
}

function unionText(parts: Shape[]): string {
  const others = parts.filter((each) => !isWord(each, 'null'));
  if (others.length === 1 && !isWord(others[0]!, 'void')) return `${shapeText(unionOf(others))}?`;
  const texts = parts.map(shapeText);
  const line = texts.join(' | ');
  return fitsOneLine(line) || line.includes('\n')
    ? line
    : `${texts[0]}\n${indented(
        texts
          .slice(1)
          .map((each) => `| ${each}`)
          .join('\n'),
      )}`;
}

function shapeText(shape: Shape): string {
  switch (shape.kind) {
    case 'word':
      return shape.text;
    case 'unknown':
      return 'unknown';
    case 'array':
      return shape.inner.kind === 'union'
        ? `(${shapeText(shape.inner)})[]`
        : `${shapeText(shape.inner)}[]`;
    case 'record':
      return `{ string -> ${shapeText(shape.inner)} }`;
    case 'partial':
      return `partial(${shapeText(shape.inner)})`;
    case 'tuple':
      return `[${shape.parts.map(shapeText).join(', ')}]`;
    case 'union':
      return unionText(shape.parts);
    case 'object': {
      const fields = shape.fields.map(fieldText);
      const line = `{ ${fields.join(', ')} }`;
      return fitsOneLine(line) ? line : block(fields);
    }
  }
}

function declarationText(declaration: Declaration): string {
  const { kind, name, comments } = declaration;
  if (kind === 'enum') {
    const options = declaration.options.map((each) =>
      commented(
        each.comments,
        each.value === `"${each.name}"` ? each.name : `${each.name} = ${each.value}`,
      ),
    );
    return commented(comments, `enum ${name} ${block(options)}`);
  }
  const { shape } = declaration;
  const body = shape.kind === 'object' ? block(shape.fields.map(fieldText)) : shapeText(shape);
  return commented(
    comments,
    kind === 'union' ? `union ${name} = ${body}` : `structure ${name} ${body}`,
  );
}

function memberText({
  name,
  kind,
  parameters,
  result,
  comments,
}: Group['members'][number]): string {
  const texts = parameters.map(fieldText);
  const line = texts.join(', ');
  const list =
    texts.length < 2 || fitsOneLine(name + line) ? line : `\n${indented(texts.join('\n'))}\n`;
  const arrow = isWord(result, 'void') ? '' : ` -> ${shapeText(result)}`;
  return commented(comments, `${TAGS[kind]}${name}(${list})${arrow}`);
}

const groupText = ({ name, members }: Group): string =>
  `[RendererAPI] [Validator=${OWN_PAGE}] [ContextBridge]\ninterface ${name} ${block(members.map(memberText), '\n\n')}`;

export function printSchema(module: string, groups: Group[], declarations: Declaration[]): string {
  const sorted = [...declarations].sort((a, b) => (a.name < b.name ? -1 : 1));
  const parts = [
    `module ${module}`,
    validatorText(undefined),
    ...groups.map(groupText),
    ...sorted.map(declarationText),
  ];
  return `${parts.join('\n\n')}\n`;
}
