// Names that the schema's language takes, and that do not clash.

/** `getURLFor`, `get-url-for` and `GET_URL_FOR` all give get, url and for. */
export const wordsOf = (text: string): string[] =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, '$1$3 $2$4')
    .toLowerCase()
    .match(/[a-z\d]+/g) ?? [];

export const capitalised = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

export const isName = (text: string): boolean => /^[A-Za-z_]\w*$/.test(text);

/** `fallback` stands in front where the words give no name, or one that starts with a digit. */
export function camelCase(words: string[], fallback: string): string {
  const [first, ...others] = /^[a-z]/.test(words[0] ?? '') ? words : [fallback, ...words];
  return first + others.map(capitalised).join('');
}

export const pascalCase = (words: string[], fallback: string): string =>
  capitalised(camelCase(words, fallback));

export class Names {
  readonly #taken: Set<string>;

  constructor(reserved: Iterable<string> = []) {
    this.#taken = new Set(reserved);
  }

  /** Takes the first of the wishes that is free, or else the last with a number. `needs` gives all that a name uses up. */
  take(wishes: string[], needs = (name: string): string[] => [name]): string {
    const isFree = (name: string): boolean => !needs(name).some((each) => this.#taken.has(each));
    let name = wishes.find(isFree);
    for (let number = 2; name === undefined; number++)
      name = [`${wishes.at(-1)}${number}`].find(isFree);
    for (const each of needs(name)) this.#taken.add(each);
    return name;
  }
}
