import { create } from 'zustand';
import type { ImportedProject } from '../../../shared/contract/library';
import { toErrorView } from '../../../shared/errors';
import { t } from '../../../shared/messages/translate';
import { projectTitle } from '../../../shared/project-names';
import { call } from '../../core/bridge';
import { pickPaths } from '../../core/files';
import { navigate, openAlert } from '../../core/navigation';
import { attempt, toast } from '../../ui/toasts';

const MAX_REPORTS = 20;

export interface ImportReport {
  tone: 'warning' | 'danger';
  title: string;
  sentences: string[];
}

/** Kept outside any screen, so that an import and its result outlast a visit to another screen. */
export const useImports = create<{ running: string[]; reports: ImportReport[] }>(() => ({
  running: [],
  reports: [],
}));

export function dismissReport(title: string): void {
  useImports.setState(({ reports }) => ({ reports: reports.filter((report) => report.title !== title) }));
}

function report(added: ImportReport): void {
  dismissReport(added.title);
  useImports.setState(({ reports }) => ({ reports: [...reports, added].slice(-MAX_REPORTS) }));
}

/** Undoes a change. That takes back later changes too, so a toast says so and offers to redo them. */
export async function undoChange(changeId: number): Promise<void> {
  const undone = await call('library.undo', { changeId });
  toast(t('library.history.undone'), {
    action: { label: t('library.history.redo'), run: () => attempt(call('library.undo', undone)) },
  });
}

export function toastWithUndo(message: string, changeId: number | null): void {
  if (changeId === null) return toast(message);
  toast(message, {
    action: { label: t('common.undo'), run: () => attempt(undoChange(changeId)) },
  });
}

export function announce(project: ImportedProject): void {
  if (project.outcome !== 'waiting')
    toastWithUndo(
      t(`library.importing.outcomes.${project.outcome}`, { title: projectTitle(project) }),
      project.changeId,
    );
}

export async function importPaths(paths: string[]): Promise<void> {
  navigate('library');
  const projects: ImportedProject[] = [];
  for (const path of paths) {
    const name = path.split(/[\\/]/).at(-1) ?? path;
    useImports.setState(({ running }) => ({ running: [...running, name] }));
    try {
      projects.push(...(await call('library.import', { path })));
    } catch (error) {
      const { code, message } = toErrorView(error);
      if (code === 'cancelled') break;
      report({ tone: 'danger', title: t('library.importing.failed', { name }), sentences: [message] });
    } finally {
      useImports.setState(({ running }) => ({ running: running.slice(1) }));
    }
  }

  const settled = projects.filter(({ outcome }) => outcome !== 'waiting');
  for (const project of settled.filter(({ warnings }) => warnings.length > 0))
    report({
      tone: 'warning',
      title: t('library.importing.warned', { title: projectTitle(project) }),
      sentences: project.warnings,
    });
  const had = settled.filter(({ outcome }) => outcome === 'unchanged').length;
  const added = settled.length - had;
  if (settled.length > 2)
    toast(
      added > 0 && had > 0
        ? t('library.importing.severalAndHad', { added, had })
        : t('library.importing.several', { added }),
    );
  else settled.forEach(announce);
  const pendingId = projects.find(({ outcome }) => outcome === 'waiting')?.pendingId;
  if (pendingId) openAlert({ kind: 'library-merge', subject: pendingId });
}

export async function pickAndImport(): Promise<void> {
  await importPaths(await pickPaths({ kind: 'files', extensions: ['tstudio', 'zip'] }));
}
