import { type Crate, findFile } from '../../modules'
import { readOutline } from '../../outline'
import { type ExtensionStyle, findOwningTsconfig, isRelative, isScript } from '../../project'
import { memoize } from '../../support/memoize'

/** How most of the project's own relative imports are written. */
export const extensionStyleOf = (crate: Crate): ExtensionStyle | undefined =>
  voteOn(crate.project.context, crate)

const voteOn = memoize(
  (context: Crate['project']['context'], { files, project }: Crate): ExtensionStyle | undefined => {
    const votes = new Map<ExtensionStyle, number>()
    for (const { module } of [...files].flatMap((each) => readOutline(context, each).imports)) {
      const file = isRelative(module.specifier) && findFile(context, module)
      if (!file || !isScript(file)) continue
      const { extname } = context.disk.path
      const written = extname(module.specifier) === extname(file) ? 'source' : 'output'
      const style = isScript(module.specifier) ? written : 'none'
      votes.set(style, (votes.get(style) ?? 0) + 1)
    }
    const { module = '', moduleResolution = module } =
      findOwningTsconfig(context.disk, project.root.file ?? project.root.folder)?.options ?? {}
    return (
      [...votes].sort(([, left], [, right]) => right - left)[0]?.[0] ??
      (/node(next|\d\d)/i.test(moduleResolution) && !/10/.test(moduleResolution) ? 'output' : undefined)
    )
  },
)
