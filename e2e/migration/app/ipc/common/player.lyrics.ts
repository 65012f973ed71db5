export type * from '../player.lyrics.eipc.js';
