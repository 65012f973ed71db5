import { registerSchema } from 'eipc/main';
import * as references from '../../rules';

export const { Deck } = registerSchema('player.eipc', { references });
