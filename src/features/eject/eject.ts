import { type Diagnostic, error, ignore, isError } from '../../diagnostics/diagnostic'
import type { Span } from '../../diagnostics/source'
import { quote } from '../../diagnostics/wording'
import { expandModule } from '../../emit/expand-module'
import type { Expansion } from '../../emit/expansion'
import { lengthOfGap, rewriteText } from '../../emit/rewrite'
import { ALWAYS } from '../../lower/predicate'
import { spanOf } from '../../outline/ast'
import type { Context } from '../../project/context'
import { isScript, isTypeScript } from '../../project/file-names'
import { type ExtensionStyle, optionsFor } from '../../project/options'
import { readOutline } from '../../outline/outline'
import { parseModule } from '../../outline/parse-module'
import { mentionsMacro, readSource } from '../../outline/read-source'
import { isRelative } from '../../project/resolve-specifier'
import type { Rewrite } from '../adopt/adopt'
import { dependenciesOf } from '../graph/dependencies'
import type { Crate } from '../../modules/crate'

/** Plain imports and exports for each file that uses the macro. One with an error gets none. */
export function planEjection(
  crate: Crate,
  files: readonly string[],
  mayLoseConditions: boolean,
): { rewrites: Rewrite[]; diagnostics: Diagnostic[] } {
  const { context: base, folder } = crate.project
  const isChosen = (optionsFor(base, folder).options.extension ?? 'auto') !== 'auto'
  const extension = isChosen ? undefined : extensionStyleOf(crate)
  // With nothing to go by, TypeScript gets the `.js` that tsc accepts.
  const contexts = [undefined, '@babel/cli'].map((name): Context => ({
    ...base,
    caller: { name },
    inlineOptions: { extension },
  }))
  const rewrites: Rewrite[] = []
  const diagnostics: Diagnostic[] = []
  for (const file of files.filter((each) => mentionsMacro(base.disk, each))) {
    const expansion = expandModule(contexts[Number(isTypeScript(file))] ?? base, file)
    const faults = [
      ...(expansion ?? readOutline(base, file)).diagnostics,
      ...(expansion && !mayLoseConditions ? refuseConditions(expansion) : []),
    ]
    const after = expansion && !faults.some(isError) ? plainTextOf(expansion) : undefined
    const { source } = readSource(base.disk, file)
    if (after !== undefined && parseModule({ file, text: after }, ignore))
      rewrites.push({ file, before: source.text, after })
    else if (after !== undefined)
      faults.push(
        error('invalid-form', 'the expansion of this file does not parse, so it was left alone', {
          source,
          start: 0,
          end: 0,
        }),
      )
    for (const fault of faults) diagnostics.push(fault)
  }
  return { rewrites, diagnostics }
}

function plainTextOf(expansion: Expansion): string {
  const { source, macro } = expansion.scope.outline
  const text = rewriteText(expansion, { isForPeople: true })
  for (const node of macro.program?.body ?? []) {
    if (node.type !== 'ImportDeclaration' || !/(^|\/)moddef-env(\.js|\.d\.ts)?$/.test(node.source.value))
      continue
    const { start, end } = spanOf(source, node)
    text.remove(start, end + lengthOfGap(source.text, start, end))
  }
  return text.toString()
}

function refuseConditions({ scope, conditions }: Expansion): Diagnostic[] {
  const help =
    'name the configuration to keep with --features, --all-features, --no-default-features, --cfg-test or --target, or keep the present one with --current-cfg'
  const refuse = (what: string, span: Span): Diagnostic =>
    error('lost-condition', `plain imports cannot keep ${what}`, span, { help })
  const declared = scope.nested.flatMap(({ entries, switchedOff }) => [...entries, ...switchedOff])
  return [
    ...declared.flatMap(({ declaration: { attributes, span } }) =>
      attributes.predicate === ALWAYS
        ? []
        : refuse(attributes.condition ? quote(attributes.condition) : 'this condition', span),
    ),
    ...[...conditions.keys()].map(({ node }) => refuse('this condition', spanOf(scope.outline.source, node))),
  ]
}

/** How most of the project's own relative imports are written. */
function extensionStyleOf({ project: { context }, files }: Crate): ExtensionStyle | undefined {
  const votes = new Map<ExtensionStyle, number>()
  for (const { module, file, isDeclaration } of [...files].flatMap((each) => dependenciesOf(context, each))) {
    if (
      isDeclaration ||
      module.kind !== 'imported' ||
      !isRelative(module.specifier) ||
      !file ||
      !isScript(file)
    )
      continue
    const { extname } = context.disk.path
    const style = !isScript(module.specifier)
      ? 'none'
      : extname(module.specifier) === extname(file)
        ? 'source'
        : 'output'
    votes.set(style, (votes.get(style) ?? 0) + 1)
  }
  return [...votes].sort(([, left], [, right]) => right - left)[0]?.[0]
}
