import './ui/base.css';
import { createRoot } from 'react-dom/client';
import { Shell } from './shell/shell';
import { dropStrayClick } from './shell/stray-click';

// A file dropped beside a drop zone must not replace the page.
for (const type of ['dragover', 'drop'] as const) {
  window.addEventListener(type, (event) => {
    if (event.dataTransfer?.types.includes('Files')) event.preventDefault();
  });
}

window.addEventListener('click', dropStrayClick, { capture: true });

const root = document.getElementById('root');
if (root) createRoot(root).render(<Shell />);
