// The same kit, in a page whose `connect` cannot open a port and so uses `window[module]`.
import './page.js';

window.MessageChannel = undefined;

/** The bridge keeps only an error's message, so that has to tell which error it is. */
const CODES = {
  DENIED: /: access denied$/,
  INVALID_RESULT: /: validation failed at (result|item|state)\b/,
  INVALID_ARGUMENT: /: (validation failed at|an argument cannot be cloned)/,
  NO_IMPLEMENTATION: /: no implementation serves/,
  RATE_LIMITED: /unfinished calls|calls a second/,
  TOO_LARGE: /: the message (is|has) /,
};

window.kit.codeOf = ({ code, message }) =>
  code ?? Object.keys(CODES).find((each) => CODES[each].test(message)) ?? message;
