import { basename } from 'node:path'
import type * as t from '@babel/types'
import { isError } from '../../diagnostics/diagnostic'
import { ownFile } from '../../own-folder'
import { withForwardSlashes } from '../../support/text'
import type { LoaderOptions } from '../bundlers/transform'
import { type CachedExpansion, canBeExpandedAgain } from './cached-expansion'
import { isSelfContained } from './fingerprint'

/** Other tools borrow the name `babel-loader`, and could not read the request below. */
const isInBabelLoader = (): boolean =>
  Object.keys(require.cache).some((file) => /[\\/]babel-loader[\\/]/.test(file))

/**
 * babel-loader caches by a file's text, and a macro cannot tell it of other inputs. So what it caches is a shell that
 * re-exports the same file, read through this package's loader, which can. With `!=!` the project's own rules then
 * run on the expanded text. This tells whether it has left the file to that loader, which also reports its errors.
 */
export function leaveToWebpack({ types, program, context, expansion, inputs }: CachedExpansion): boolean {
  const { outline, itemByExport } = expansion.scope
  const { file } = outline.source
  // After an error the loader watches for its mend, such as the missing file.
  const isSettled = !expansion.diagnostics.some(isError) && isSelfContained(context, expansion, inputs)
  if (isSettled || !isInBabelLoader() || file.includes('!') || !canBeExpandedAgain(expansion)) return false
  const hasDefault = outline.exports.has('default') || itemByExport.has('default')
  const { envName, inlineOptions, parserPlugins } = context.build
  const options: LoaderOptions = { envName, options: inlineOptions, parserPlugins }
  const loader = withForwardSlashes(ownFile('hosts/bundlers/loader.js'))
  // In a request, `!` parts loaders, and a NUL escapes what would start a query or a fragment.
  const escape = (path: string): string => path.replace(/[?#]/g, '\0$&')
  const own = escape(`./${basename(file)}`)
  const query = JSON.stringify(options).replace(
    /[!?#]/g,
    (character) => `\\u00${character.charCodeAt(0).toString(16)}`,
  )
  const from = (): t.StringLiteral => types.stringLiteral(`${own}!=!${escape(loader)}?${query}!${own}`)
  const asDefault = types.exportSpecifier(types.identifier('default'), types.identifier('default'))
  const shell = [
    types.exportAllDeclaration(from()),
    ...(hasDefault ? [types.exportNamedDeclaration(null, [asDefault], from())] : []),
  ]
  for (const statement of program.get('body')) statement.remove()
  program.pushContainer(
    'body',
    shell.map((node) => ({ ...node, exportKind: 'value' as const })),
  )
  program.scope.crawl()
  return true
}
