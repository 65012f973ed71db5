import { registerSchema } from 'eipc/main';
import * as references from '../../rules.js';

export * from '../common/Player.js';
export const { Deck, Hidden, Device } = registerSchema('schemas', { module: 'Player', references });
