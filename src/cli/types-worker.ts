// `moddef types --watch` in a thread of a development server. See hosts/live-types.ts.
import { workerData } from 'node:worker_threads'
import {
  DEPENDENCY_FIELDS,
  findWorkspace,
  listDependencies,
  openProject,
  type Project,
  readManifest,
  relativePath,
} from '../project'
import { reachable } from '../support/collections'
import { attempt } from '../support/text'
import { contextFor } from './build-flags'
import type { Terminal } from './terminal'
import { hasGeneratedTypes, updateTypes } from './update-types'
import { watchProjects } from './watch'

/** The server reports the faults in a template itself, and better, so they are not repeated. */
const terminal: Terminal = {
  cwd: workerData as string,
  env: process.env,
  stdout: process.stdout,
  stderr: { write: () => true },
}

/** The server's package and those of its workspace that it depends on, where they have generated types. */
function openProjects(): Project[] {
  const own = openProject(contextFor(terminal), '.')
  const { disk } = own.context
  const packages = findWorkspace(disk, own.folder)?.packages
  const dependenciesOf = (folder: string): (string | undefined)[] =>
    listDependencies(readManifest(disk, folder)?.fields ?? {}, DEPENDENCY_FIELDS).map((name) =>
      packages?.get(name),
    )
  return [...reachable([own.folder], dependenciesOf)].map((folder) => openProject(own.context, folder))
}

const watched = attempt(() => openProjects().filter(hasGeneratedTypes)) ?? []

async function update(round: Terminal): Promise<void> {
  const context = contextFor(terminal)
  const showPath = (file: string): string => relativePath(context.disk, terminal.cwd, file)
  for (const { folder } of watched) await updateTypes(round, openProject(context, folder), { showPath })
}

if (watched.length > 0) void watchProjects(watched, terminal, update)
