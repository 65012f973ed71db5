import 'eipc/preload';
import { connect } from 'eipc/renderer';

export * from '../common/player.lyrics.js';
export const { Lyrics } = connect('player.lyrics');
