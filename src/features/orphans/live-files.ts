import type { Crate } from '../../modules'
import { readImporter } from '../../outline'
import { GAP, importedBy, isRelative, isScript, resolveSpecifier, withBuild } from '../../project'
import { listConfigs } from '../graph/configs'
import { reachedFrom } from '../graph/entry-points'
import { readMentions } from '../graph/mentions'
import { sourceAt } from '../graph/sources'

/** The last part of each string that is not the specifier of an `import` or `export`. */
const STRING_END = /(?<!\b(?:from|import) )(["'`])(?:[^\s"'`]*\/)?([^\s"'`/]+)\1/g

const stemOf = (path: string): string => path.replace(/^.*[\\/]/s, '').replace(/\.[cm]?[jt]sx?$/, '')

/** What the entries lead to under any build: by imports, and by a path in a string, as in `fork('./child.js')`. */
export function findLiveFiles(crate: Crate, entries: readonly string[]): Set<string> {
  const { folder } = crate.project
  const context = withBuild(crate.project.context, { coversEveryBuild: true })
  const { path } = context.disk
  const imported = reachedFrom(crate, context, entries)
  const wanted = new Set(
    [...crate.files]
      .filter((file) => !imported.has(file))
      .flatMap((file) => (stemOf(file) === 'index' ? [file, path.dirname(file)] : file))
      .map(stemOf),
  )
  if (wanted.size === 0) return imported

  // A config's strings have been read with their keys, which may say that a file is only spoken of.
  const configs = new Set(listConfigs(crate).map(({ file }) => file))

  function listNamedIn(file: string): string[] {
    if (configs.has(file)) return []
    const { text } = readImporter(context, file).source
    const mayName = [...text.matchAll(STRING_END)].some(([, , last = '']) => wanted.has(stemOf(last)))
    return (mayName ? readMentions(context, file) : []).flatMap(({ text: written }) => {
      if (!wanted.has(stemOf(written)) || written.includes(GAP)) return []
      // A word, or a route such as `/about`, is no path.
      const isPath = isScript(written) || isRelative(written) || path.isAbsolute(written)
      const bases = isPath ? [path.dirname(file), folder] : []
      return [
        ...bases.map((base) => sourceAt(crate, path.resolve(base, written), isRelative(written))),
        /^[@~#$].*\//.test(written) ? resolveSpecifier(context, importedBy(file, written)) : undefined,
      ].flatMap((each) => each ?? [])
    })
  }
  return reachedFrom(crate, context, entries, listNamedIn)
}
