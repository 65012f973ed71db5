import { connect } from 'eipc/renderer';

export * from '../common/Player.js';
export const { Deck, Hidden, Device } = connect('Player', {
  absent: 'undefined',
  legacyAliases: { Deck: ['Turntable'] },
});
