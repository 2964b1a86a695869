import type * as t from '@babel/types'
import { createRequire } from 'node:module'
import { ignore } from '../../diagnostics/diagnostic'
import { editText, type Rewrite } from '../../emit/rewrite'
import { styleOf } from '../../emit/text-style'
import { parseModule, spanOf, walk } from '../../outline'
import { loadGenerator } from '../../support/libraries'
import { attempt } from '../../support/text'

// A generated file is committed, so the project's formatter and linter meet it.

const DIRECTIVE = /^(eslint|@ts-(ignore|nocheck)|prettier-ignore)/

/** The same for a file after a formatter, a sorter of imports, `eslint --fix` or git's line-end conversion. */
export function essenceOf(file: string, text: string): string {
  const ast = parseModule({ file: file.replace(/(\.d)?\.[cm]?ts$/, '.d.ts'), text }, ignore)
  if (!ast) return text
  const print = (node: t.Node): string =>
    loadGenerator().default(node, { minified: true, comments: false }).code
  const { body } = ast.program
  const comments = (ast.comments ?? []).map(({ value }) => value.replace(/\s+/g, ' ').trim())
  // A source file needs its directives to pass, and a declaration file does not.
  const needed = comments.filter((each) => !DIRECTIVE.test(each) || each === '@ts-ignore')
  const isBlock = ({ type }: t.Node): boolean => type === 'TSModuleDeclaration'
  return [
    ...body
      .filter((node) => !isBlock(node))
      .map(print)
      .sort(),
    ...body.filter(isBlock).map(print),
    ...needed.sort(),
  ].join('\n')
}

const ENDS_IN_SEMICOLON =
  /^(Import|ExportAll|ExportNamed|TSImportEquals|TSTypeAlias|Variable)Declaration$|^TSPropertySignature$/

/** Gives generated text the quotes, semicolons and indentation of a barrel. */
export function inStyleOf(sample: string, file: string, text: string): string {
  const [, mark, semicolon] = /moddef\.macro(['"])(;?)/.exec(sample) ?? []
  const source = { file: file.replace(/(\.d)?\.[cm]?ts$/, '.d.ts'), text }
  const program = (mark === '"' || semicolon) && parseModule(source, ignore)?.program
  const output = editText(text)
  if (program)
    walk(program, ({ node }) => {
      const { start, end } = spanOf(source, node)
      if (mark === '"' && node.type === 'StringLiteral' && !/["\\]/.test(text.slice(start, end)))
        output.update(start, end, `"${text.slice(start + 1, end - 1)}"`)
      const hasOwnEnd = 'declaration' in node && node.declaration
      if (semicolon && ENDS_IN_SEMICOLON.test(node.type) && !hasOwnEnd) output.appendRight(end, ';')
    })
  const { indent } = styleOf(sample)
  return output.toString().replace(/^( {2})+/gm, (blanks) => indent.repeat(blanks.length / 2))
}

interface Prettier {
  getFileInfo(file: string, options: object): Promise<{ ignored: boolean }>
  resolveConfig(file: string, options: object): Promise<object | null>
  format(text: string, options: object): string | Promise<string>
}

/** `undefined` where the project has no Prettier for this file. */
async function runPrettier(
  packageFolder: string,
  file: string,
  text: string,
  defaults?: object,
): Promise<string | undefined> {
  const prettier = attempt(() => createRequire(file)('prettier') as Prettier)
  try {
    const ignorePath = `${packageFolder}/.prettierignore`
    if (!prettier || (await prettier.getFileInfo(file, { ignorePath })).ignored) return undefined
    const options = (await prettier.resolveConfig(file, { editorconfig: true })) ?? defaults
    return options && (await prettier.format(text, { ...options, filepath: file }))
  } catch {
    // The project's own format check will say what is wrong with its Prettier.
    return undefined
  }
}

/** The text as the project's own Prettier would have it, if there is one and it leaves the meaning alone. */
export async function formatByPrettier(packageFolder: string, file: string, text: string): Promise<string> {
  const formatted = (await runPrettier(packageFolder, file, text)) ?? text
  return formatted === text || essenceOf(file, formatted) === essenceOf(file, text) ? formatted : text
}

/** A file that passed the project's Prettier before a rewrite passes it afterwards. Any other is not reformatted. */
export async function keepFormatted(packageFolder: string, rewrite: Rewrite): Promise<Rewrite> {
  const { file, before, after } = rewrite
  if ((await runPrettier(packageFolder, file, before, {})) !== before) return rewrite
  return { ...rewrite, after: (await runPrettier(packageFolder, file, after, {})) ?? after }
}
