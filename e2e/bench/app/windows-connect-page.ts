import { connect } from 'eipc/renderer';
import { firstAnswer, type Api } from './windows-api.js';

const api = (connect as unknown as (module: string) => Api)('Large');
Object.assign(window, { answered: firstAnswer(api) });
