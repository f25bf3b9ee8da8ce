import { extname, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { Choice, ExportFormat, type ProjectSummary } from '../../../shared/contract/library';
import { AppError } from '../../../shared/errors';
import type { Cli } from '../cli';

const FORMAT_BY_EXTENSION = new Map<string, ExportFormat>([
  ['.usfm', 'usfm'],
  ['.sfm', 'usfm'],
  ['.md', 'markdown'],
]);

function lineFor({ id, name, languageName, textFiles, finished, conflicts }: ProjectSummary): string {
  const counts = `${textFiles} written, ${finished} finished${conflicts > 0 ? `, ${conflicts} in conflict` : ''}`;
  return `${id}  ${counts}  ${name} (${languageName})`;
}

export function addLibraryCommands(program: Command, cli: Cli): void {
  program
    .command('import')
    .description('add a .tstudio file or a zipped project to the library')
    .argument('<file>')
    .addOption(
      new Option('--existing <choice>', 'what to do if the project exists and differs').choices(
        Choice.options,
      ),
    )
    .action(async (file: string, { existing }: { existing?: Choice }) => {
      const { call } = await cli.connect();
      const projects = await call('library.import', {
        path: resolve(file),
        existing: existing ?? 'refuse',
      }).catch((error: unknown) => {
        if (!(error instanceof AppError) || error.code !== 'project-exists') throw error;
        throw new AppError(
          error.code,
          `${error.message} Say what to do with --existing merge, replace or keep.`,
        );
      });
      for (const { id, warnings } of projects) for (const warning of warnings) cli.tell(`${id}: ${warning}`);
      cli.print(
        { projects },
        projects.map((project) => `${project.outcome}: ${lineFor(project)}`).join('\n'),
      );
    });

  program
    .command('library')
    .description('list the translations in the library')
    .action(async () => {
      const projects = await (await cli.connect()).call('library.list');
      cli.print({ projects }, projects.map(lineFor).join('\n') || 'The library is empty.');
    });

  program
    .command('export')
    .description('write a project as a .tstudio file, or its whole book as USFM or Markdown')
    .argument('<id>')
    .requiredOption('--out <file>', 'the file to write')
    .addOption(
      new Option('--format <format>', 'by default, as the file’s extension says').choices(
        ExportFormat.options,
      ),
    )
    .action(async (id: string, { out, format }: { out: string; format?: ExportFormat }) => {
      const { call } = await cli.connect();
      const chosen = format ?? FORMAT_BY_EXTENSION.get(extname(out).toLowerCase());
      const written = await call('library.export', { id, file: resolve(out), format: chosen });
      cli.print(written, `Wrote ${written.file}`);
    });
}
