import { registerSchema } from 'eipc/main';

export * from '../common/player.lyrics.js';
export const { Lyrics } = registerSchema('schemas', { module: 'player.lyrics' });
