// What the simulated app offers, and who may use it.

const MEMBERS = `{
  method(text: string) -> string
  [Sync] sync(text: string) -> string
  [Stream] stream(text: string) -> string
  [Event] event(text: string)
  [Event] [Queued] queued(text: string)
  [Store] store() -> State
  [Store] doc(key: string) -> State
}`;

/** The page fills the path in, and main has to resolve it for a process. */
const WITH_PATH = MEMBERS.replaceAll(/(method|sync|stream)\(text: string/g, '$&, note: Note = "a"');
export const NOTES = '/simulated/notes';

const HEAD = `
validator Own = AND(origin is "app://main" is_main_frame is true)
validator Staff = AND(origin is "app://main" href startsWith "app://main/in" role is "staff")
validator Granted = AND(origin within "servers" href startsWith "app://main/in")
validator Flag = AND(dynamic_global(simulatedFlag))
subtype Note = path(within: "notes")
structure State { text: string filler: string }
`;

export const SOURCES = {
  Plain: `module Plain ${HEAD}
    [RendererAPI] [Validator=Own] [ContextBridge] interface Open ${MEMBERS}
    [RendererAPI] [Validator=Staff] [ContextBridge] interface Guarded ${MEMBERS}
    [RendererAPI] [Validator=Staff] interface Unbridged ${MEMBERS}
    [RendererAPI] [Validator=Staff] [Validator=Flag] [ContextBridge] interface Flagged ${MEMBERS}
    [RendererAPI] [Validator=Granted] [ContextBridge] interface Hosted ${MEMBERS}
    [RendererAPI] [Validator=Staff] [ContextBridge] interface Scoped ${WITH_PATH}
    [MainAPI] [Validator=Staff] [ContextBridge] interface Asked { question(text: string) -> string }`,
  Wrapped: `module Wrapped ${HEAD}
    [RendererAPI] [Validator=Staff] [ContextBridge] interface Audited ${MEMBERS}`,
};

// The validators again, by hand, so that the checks owe nothing to lib/access.
const own = ({ path }) => path !== 'foreign';
const staff = ({ path, hasRole }) => path === 'in' && hasRole;
const flagged = (facts) => staff(facts) && facts.hasFlag;

/** In a utility process, one that `isForwarded` is reached through main. */
export const INTERFACES = {
  Guarded: { module: 'Plain', allows: staff },
  Open: { module: 'Plain', allows: own },
  Audited: { module: 'Wrapped', allows: staff, isForwarded: true, hasMiddleware: true },
  Flagged: { module: 'Plain', allows: flagged, isForwarded: true, hasFlag: true },
  Hosted: { module: 'Plain', allows: staff },
  Scoped: { module: 'Plain', allows: staff, isForwarded: true, takesPath: true },
  Unbridged: { module: 'Plain', allows: staff, isUnbridged: true },
};
export const ASKED = { name: 'Asked', module: 'Plain', allows: staff };

/** Undefined stands for the store that takes no key. */
export const KEYS = [undefined, 'x', 'y'];
/** The middleware keeps one key from every other page. */
export const mayRead = ({ hasMiddleware }, key, pageId) =>
  !hasMiddleware || key !== 'y' || pageId % 2 === 0;

/** The query tells an implementation whose call it has. */
export const urlOf = (path, page) =>
  `${path === 'foreign' ? 'https://example.com' : 'app://main'}/${path}?${page.id}`;
export const pageIdIn = (url) => url.split('?')[1];
