import { firstAnswer, type Api } from './windows-api.js';

Object.assign(window, { answered: firstAnswer((window as unknown as { Large: Api }).Large) });
