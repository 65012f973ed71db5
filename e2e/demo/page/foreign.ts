// An iframe of another origin, which tries to read the notes.
import { connect, type EipcError } from 'eipc/renderer';

connect('NotesApp')
  .Notes.headings.getState()
  .then(
    (notes) => `${notes.length} notes`,
    ({ code }: EipcError) => code,
  )
  .then(
    (outcome) =>
      (document.body.textContent = `An iframe from ${location.origin} asked for the notes and got ${outcome}`),
  );
