import { type Diagnostic, error, ignore, isError } from '../../diagnostics/diagnostic'
import { type Span, startOf } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { diagnoseFile, expandFile, type Expansion } from '../../emit/expansion'
import { removeWithGap, type Rewrite, rewriteText } from '../../emit/rewrite'
import { ALWAYS } from '../../lower/predicate'
import { type Crate } from '../../modules'
import {
  isEnvironmentSpecifier,
  mentionsMacro,
  parseModule,
  readOutline,
  readSource,
  spanOf,
} from '../../outline'
import { isGenerated, isTypeScript, listSourceFiles, optionsFor, withBuild } from '../../project'
import { extensionStyleOf } from '../graph/specifier-style'
import { hasGeneratedMark, listSidecars } from '../types/generated-files'

/** Plain imports and exports for each file that uses the macro. One with an error gets none. */
export function planEjection(
  crate: Crate,
  files: readonly string[],
  mayLoseConditions: boolean,
): { rewrites: Rewrite[]; diagnostics: Diagnostic[] } {
  const { context: base, folder } = crate.project
  const isChosen = (optionsFor(base, folder).options.extension ?? 'auto') !== 'auto'
  const extension = isChosen ? undefined : extensionStyleOf(crate)
  const rewrites: Rewrite[] = []
  const diagnostics: Diagnostic[] = []
  for (const file of files.filter((each) => mentionsMacro(base.disk, each))) {
    // With nothing to go by, TypeScript gets the `.js` that tsc accepts.
    const caller = { name: isTypeScript(file) ? '@babel/cli' : undefined }
    const context = withBuild(base, { caller, inlineOptions: { extension } })
    const expansion = expandFile(context, file)
    const lost = expansion && !mayLoseConditions ? refuseConditions(expansion) : []
    const faults = [...diagnoseFile(context, file), ...lost]
    for (const fault of faults) diagnostics.push(fault)
    if (!expansion || faults.some(isError)) continue
    const after = plainTextOf(expansion)
    const { source } = readSource(base.disk, file)
    const unparsable = 'the expansion of this file does not parse, so it was left alone'
    if (parseModule({ file, text: after }, ignore)) rewrites.push({ file, before: source.text, after })
    else diagnostics.push(error('invalid-form', unparsable, startOf(source)))
  }
  return { rewrites, diagnostics }
}

/** How many files will still use the macro once these are written, and which generated files will describe none. */
export function surveyAfterEjection(
  { project, files }: Crate,
  written: ReadonlySet<string>,
): { remaining: number; needless: string[]; hasTypes: boolean } {
  const { context } = project
  const usesMacro = (file: string): boolean => {
    const outline = mentionsMacro(context.disk, file) && readOutline(context, file)
    return outline && (outline.macro.imports.length > 0 || outline.diagnostics.length > 0)
  }
  const remaining = [...files].filter((file) => !written.has(file) && usesMacro(file)).length
  const sidecars = [...written].flatMap((file) => listSidecars(context, file))
  const generated = listSourceFiles(project).filter(
    (file) => isGenerated(file) && hasGeneratedMark(readSource(context.disk, file).source.text),
  )
  const needless = generated.filter((file) => remaining === 0 || sidecars.includes(file))
  return { remaining, needless, hasTypes: generated.length > 0 }
}

function plainTextOf(expansion: Expansion): string {
  const { source, macro } = expansion.scope.outline
  const text = rewriteText(expansion, 'people')
  for (const node of macro.program?.body ?? []) {
    if (node.type === 'ImportDeclaration' && isEnvironmentSpecifier(node.source.value))
      removeWithGap(text, spanOf(source, node))
  }
  return text.toString()
}

function refuseConditions({ scope, conditions }: Expansion): Diagnostic[] {
  const help =
    'name the configuration to keep with --features, --all-features, --no-default-features, --cfg-test or --target, or keep the present one with --current-cfg'
  const refuse = (what: string, span: Span): Diagnostic =>
    error('lost-condition', `plain imports cannot keep ${what}`, span, { help })
  const declared = scope.modules.flatMap(({ items, switchedOff }) => [...items, ...switchedOff])
  return [
    ...declared.flatMap(({ declaration: { attributes, span } }) =>
      attributes.predicate === ALWAYS
        ? []
        : refuse(attributes.condition ? quote(attributes.condition) : 'this condition', span),
    ),
    ...[...conditions.keys()].map((node) => refuse('this condition', spanOf(scope.outline.source, node))),
  ]
}
