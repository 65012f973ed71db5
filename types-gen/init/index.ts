export { Plan } from './plan.js';
