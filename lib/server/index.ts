// All that main, a utility process and eipc/testing may use of the server.
export type { Call, Limits, Middleware, Refusal, RegisterOptions } from './api.js';
export type { Exchange } from './calls/exchange.js';
export { DENIED, tellOfRefusal } from './calls/refusals.js';
export type { Dialog, DialogAnswer, ShowDialog } from './consent/dialog.js';
export * from './control.js';
export { FAILURE_PAYLOAD } from './errors/failures.js';
export { reportingFaults, warn, warnOnce } from './errors/log.js';
export { markAsFitForPage } from './errors/thrown.js';
export { withGaps } from './modules/gaps.js';
export { addModule, removeModule } from './modules/modules.js';
export { checkReferences, entriesOf, resolveOptions } from './modules/options.js';
export type { AppSettings, Settings } from './modules/options.js';
export { RemoteBinding } from './modules/remote-binding.js';
export { goesThroughMain, labelOf, type Route, type Service } from './modules/services.js';
export type { Account } from './pages/account.js';
export { afterReading } from './pages/arrival-order.js';
export { MAIN_ID, type Connection } from './pages/connection.js';
export { ONLY } from './pages/downlink.js';
export {
  answerWith,
  attachPort,
  denial,
  denyCalls,
  denyPacket,
  noAnswer,
  receive,
} from './pages/inbox.js';
export type { Answer, Sender } from './pages/inbox.js';
export { messagesIn, repack, toKeep, type Way } from './pages/packet-rules.js';
export { servingProcesses, tellServingProcess } from './pages/serving-process.js';
export { OVERHEAD, weightOfCall } from './pages/weight.js';
export { explainWithheld, lateManifests, welcome, welcomeAgain } from './pages/welcome.js';
export { ticketFor } from './resources/tickets.js';
export { Server, type RegisteredModule } from './server.js';
