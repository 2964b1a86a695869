import { type Diagnostic, error, ignore, isError } from '../../diagnostics/diagnostic'
import { type Span, startOf } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { diagnoseFile, expandFile, type Expansion } from '../../emit/expansion'
import { type Rewrite } from '../../emit/rewrite'
import { ALWAYS } from '../../lower/predicate'
import { type Crate } from '../../modules'
import { mentionsMacro, parseModule, readOutline, readSource, spanOf } from '../../outline'
import { isGenerated, listSourceFiles } from '../../project'
import { specifierStyleOf } from '../graph/specifier-style'
import { hasGeneratedMark, listSidecars } from '../types/generated-files'
import { refuseInlineTypes, refuseOtherUses } from './generated-types'
import { plainTextOf } from './plain-text'

/** Plain imports and exports for each file that uses the macro. One with an error gets none. */
export function planEjection(
  crate: Crate,
  files: readonly string[],
  mayLoseConditions: boolean,
): { rewrites: Rewrite[]; diagnostics: Diagnostic[] } {
  const base = crate.project.context
  const barrels = files.filter((each) => mentionsMacro(base.disk, each))
  const rewrites: Rewrite[] = []
  const diagnostics = barrels.length > 0 ? refuseOtherUses(crate) : []
  if (diagnostics.length > 0) return { rewrites, diagnostics }
  for (const file of barrels) {
    const style = specifierStyleOf(crate, file)
    const { context } = style
    const expansion = expandFile(context, file)
    const lost = expansion && !mayLoseConditions ? refuseConditions(expansion) : []
    const faults = [
      ...diagnoseFile(context, file),
      ...lost,
      ...(expansion ? refuseInlineTypes(crate, expansion) : []),
    ]
    for (const fault of faults) diagnostics.push(fault)
    if (!expansion || faults.some(isError)) continue
    const after = plainTextOf(expansion, style)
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
