export { withOptions, type CallOptions } from '../wire/cancellation.js';
export { EipcError, isError, type EipcErrorCode } from '../wire/errors.js';
export { isExposed } from '../client/absent.js';
export { connect, type ConnectOptions } from './connect.js';
export { supports } from './supports.js';
export type { Store } from '../client/stores/store.js';
