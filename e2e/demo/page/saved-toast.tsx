import { useEffect, useState, type ReactNode } from 'react';
import { Notes } from './ipc.js';

const SHOWN_FOR_MS = 5000;

export function SavedToast(): ReactNode {
  const [toast, setToast] = useState<{ title: string }>();
  useEffect(() => Notes.onSaved((title) => setToast({ title })), []);
  useEffect(() => {
    const timer = setTimeout(() => setToast(undefined), SHOWN_FOR_MS);
    return () => clearTimeout(timer);
  }, [toast]);
  return toast && <p role="status">Saved “{toast.title}”</p>;
}
