import type { ReactNode } from 'react';

const LINK = /\b[a-z]+:\/\/\S+/gi;

interface Props {
  body: string;
  attachments: string[];
  onOpen(link: string): void;
}

/** Offers every link, of any scheme: which of them may open is for the schema to say. */
export function NoteExtras({ body, attachments, onOpen }: Props): ReactNode {
  return (
    <div className="extras">
      {[...new Set(body.match(LINK))].map((link) => (
        <button key={link} onClick={() => onOpen(link)}>
          {link}
        </button>
      ))}
      {attachments.map((name) => (
        <span key={name}>Attached: {name}</span>
      ))}
    </div>
  );
}
