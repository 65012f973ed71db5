export type * from '../Player.eipc';
