import { connect } from 'eipc/renderer';

export const { Deck } = connect('Player');
