import { createHooks } from 'eipc/react';
import { connect } from 'eipc/renderer';

export const { Notes, Search, Editor } = connect('NotesApp');
export const { useHeadingsStore, useNoteStore } = createHooks('NotesApp');
