// What only a page needs that calls through its preload. `client` runs this when one first does.
export { ApiBuilder } from '../client/api-builder.js';
export { createConnector } from '../client/connector.js';
export { isSupported } from '../client/supports.js';
export { withOptions } from '../wire/cancellation.js';
