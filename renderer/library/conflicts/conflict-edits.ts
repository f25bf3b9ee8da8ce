import { create } from 'zustand';
import type { ConflictView, Version } from '../../../shared/contract/library';

export interface ConflictEdit {
  conflict: ConflictView;
  from: Version;
  typed: string;
}

/** By project, and outside any screen: a shortcut or a notification can take the dialog away unasked. */
const useEdits = create<Partial<Record<string, ConflictEdit>>>(() => ({}));

export function hasChanges(edit: ConflictEdit | undefined): boolean {
  return edit !== undefined && edit.typed !== edit.from.text;
}

window.addEventListener('beforeunload', (event) => {
  // Chromium before 119 heeds only `returnValue`.
  if (Object.values(useEdits.getState()).some(hasChanges)) event.returnValue = true;
});

export function useConflictEdit(id: string): ConflictEdit | undefined {
  return useEdits((edits) => edits[id]);
}

export function setConflictEdit(id: string, edit: ConflictEdit | undefined): void {
  useEdits.setState({ [id]: edit });
}
