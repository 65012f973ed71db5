// A web worker that tries to call main, and tells its page what came of it.
import { connect } from 'eipc/renderer';

try {
  postMessage(connect('Test').Desk.echo([]));
} catch ({ code, message }) {
  postMessage({ code, message });
}
