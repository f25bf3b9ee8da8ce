import { useState, type DragEvent } from 'react';
import { bridge } from '../core/bridge';
import { attempt } from './toasts';
import './use-drop.css';

interface DropProps {
  'data-dropping': true | undefined;
  onDragOver: (event: DragEvent) => void;
  onDragLeave: () => void;
  onDrop: (event: DragEvent) => void;
}

/** Spread the result on an element, and it takes dropped files and folders. The innermost one wins. */
export function useDrop(onPaths: (paths: string[]) => unknown): DropProps {
  const [dropping, setDropping] = useState(false);
  return {
    'data-dropping': dropping || undefined,
    onDragOver(event) {
      if (!event.dataTransfer.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      setDropping(true);
    },
    onDragLeave: () => setDropping(false),
    onDrop(event) {
      if (!event.dataTransfer.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      setDropping(false);
      attempt(bridge.droppedPaths(event.dataTransfer).then((paths) => paths.length > 0 && onPaths(paths)));
    },
  };
}
