import type { Comparison } from '../ast.js';

function aboutOrigin(operator: string, value: string): string | undefined {
  if (operator === 'endsWith') return aboutSuffix('origin', value);
  const parts = /^([a-z][a-z\d+.-]*:\/\/)([^/?#]*)(.*)$/is.exec(value);
  if (!parts) {
    return operator === 'is'
      ? 'An origin starts with its scheme, as in "https://app.com", so this never holds.'
      : undefined;
  }
  const [, scheme, host, rest] = parts;
  if (rest)
    return `An origin has no path or trailing slash, so this never holds. Write "${scheme}${host}".`;
  if (operator === 'startsWith' && host && !host.endsWith(':')) {
    return `This also matches "${value}${/:\d+$/.test(host) ? '0' : '.evil.example'}". Write origin is "${value}".`;
  }
  if (/^(https:.*:443|http:.*:80)$/.test(value)) {
    return 'An origin leaves out the default port, so this never holds. Remove the port.';
  }
  return undefined;
}

function aboutSuffix(subject: string, value: string): string | undefined {
  if (/^[.:]/.test(value) || value.includes('://')) return undefined;
  return `This also matches "evil${value}". Write ${subject} endsWith ".${value}" for subdomains, or use "is".`;
}

function aboutHostname(operator: string, value: string): string | undefined {
  if (/\/|^[^[]*:/.test(value))
    return 'A hostname has no scheme, port or path, so this never holds. Use origin.';
  if (operator === 'endsWith') return aboutSuffix('hostname', value);
  if (operator === 'startsWith')
    return `Anyone can own a host that starts with "${value}". Use "is".`;
  return undefined;
}

function aboutProtocol(operator: string, value: string): string | undefined {
  if (operator !== 'is' || value.endsWith(':')) return undefined;
  return `A protocol ends with a colon, so this never holds. Write "${value.split(':')[0]}:".`;
}

function aboutHref(operator: string, value: string): string | undefined {
  if (operator === 'endsWith')
    return 'Any site can end its URL this way. Check the origin as well.';
  if (!/^[a-z][a-z\d+.-]*:\/\/[^/]+$/i.test(value)) return undefined;
  return operator === 'is'
    ? `A URL has at least the path "/", so this never holds. Write "${value}/", or use origin.`
    : `This also matches "${value}@evil.example". End it with "/", or use origin.`;
}

const ADVISERS = new Map([
  ['origin', aboutOrigin],
  ['hostname', aboutHostname],
  ['protocol', aboutProtocol],
  ['href', aboutHref],
]);

/** Why a comparison does not mean what it seems to, if so. */
export function whyMisleading({
  subject,
  operator,
  operand: { value },
}: Comparison): string | undefined {
  const advise = ADVISERS.get(subject.text);
  if (!advise || typeof value !== 'string' || operator.text === 'within') return undefined;
  if (subject.text !== 'href') {
    if (value.includes('*'))
      return 'There are no wildcards. For subdomains, write hostname endsWith ".app.com".';
    if (/[A-Z]/.test(value))
      return `A page's ${subject.text} is in lower case, so this never holds.`;
  }
  return advise(operator.text, value);
}
