import type { ParserPlugin } from '@babel/parser'
import type * as t from '@babel/types'
import { getHeapStatistics } from 'node:v8'
import { type Diagnostic, error, type Report } from '../diagnostics/diagnostic'
import { type Source, startOf } from '../diagnostics/source'
import { isTypeScript, isTypesOnly } from '../project'
import { loadHermesParser, loadParser } from '../support/libraries'
import { attempt, messageOf } from '../support/text'

const PROPOSALS: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'deprecatedImportAssert',
  'exportDefaultFrom',
  'sourcePhaseImports',
]

const PLAIN: ParserPlugin[] = ['jsx']

/** What Babel's tree takes for the densest code, a long list of digits. */
const TREE_BYTES_PER_CHARACTER = 200
const MEGABYTE = 2 ** 20

/** V8 aborts when its heap is full, and nothing can catch that. */
export const fitsInHeap = (text: string, bytesPerCharacter: number): boolean =>
  text.length < MEGABYTE || text.length * bytesPerCharacter <= getHeapStatistics().heap_size_limit

function explainTooLarge(source: Source): Diagnostic {
  const show = (size: number): string => `${(size / MEGABYTE).toFixed(1)} MB`
  const limit = getHeapStatistics().heap_size_limit / TREE_BYTES_PER_CHARACTER
  const message = `this file has ${show(source.text.length)}, and the limit with this much memory is ${show(limit)}`
  const heap = Math.ceil((source.text.length * TREE_BYTES_PER_CHARACTER) / MEGABYTE)
  const help = `split it, or give Node more: NODE_OPTIONS=--max-old-space-size=${heap}`
  return error('limit', message, startOf({ ...source, text: '' }), { help })
}

/**
 * Parses a script in whichever dialect fits it. The project's Babel config is not run for that. Positions count from
 * `startIndex`, for a script that is part of another file.
 */
export function parseModule(
  source: Source,
  report: Report,
  hostPlugins?: readonly ParserPlugin[],
  startIndex = 0,
): t.File | undefined {
  if (!fitsInHeap(source.text, TREE_BYTES_PER_CHARACTER)) return void report(explainTooLarge(source))
  const text = source.text.replace(/^\ufeff#!/, ' //')
  const failures: unknown[] = []
  // The Flow plugin slows the parser down, and few files need it.
  const mayBePlain = !isTypeScript(source.file) && !source.text.includes('@flow')
  for (const plugins of [...(mayBePlain ? [PLAIN] : []), ...dialectsOf(source.file, hostPlugins)]) {
    try {
      return loadParser().parse(text, {
        sourceType: 'unambiguous',
        allowReturnOutsideFunction: true,
        allowUndeclaredExports: true,
        attachComment: false,
        startIndex,
        plugins,
      })
    } catch (failure) {
      if (plugins !== PLAIN) failures.push(failure)
    }
  }
  if (source.text.includes('\0')) {
    const advice = { help: 'it may be UTF-16: save it as UTF-8' }
    return void report(
      error('unreadable-module', 'this file is not UTF-8 text', startOf({ ...source, text: '' }), advice),
    )
  }
  // The dialect that got furthest is the one that the file is written in.
  const failure = failures.reduce((best, each) => (offsetOf(each) > offsetOf(best) ? each : best))
  const byHermes =
    !isTypeScript(source.file) && startIndex === 0 && isUnknownSyntax(failure) && parseNewFlow(text)
  if (byHermes) return byHermes
  const reason =
    failure instanceof RangeError ? 'it nests too deeply' : messageOf(failure).replace(/ \(\d+:\d+\)$/, '')
  const start = offsetOf(failure)
  report(error('unreadable-module', `this file does not parse: ${reason}`, { source, start, end: start + 1 }))
}

/** Other faults, such as a name declared twice, are faults in every dialect, though Hermes lets them pass. */
const isUnknownSyntax = (failure: unknown): boolean =>
  /^(UnexpectedToken|UnexpectedKeyword|MissingSemicolon)$/.test(
    (failure as { reasonCode?: string }).reasonCode ?? '',
  )

/** Babel's parser lacks Flow's later syntax, such as `component` and `as`. React Native parses with Hermes. */
function parseNewFlow(text: string): t.File | undefined {
  const hermes = loadHermesParser() as { parse(text: string, options: object): t.File }
  const options = { babel: true, flow: 'all', allowReturnOutsideFunction: true, reactRuntimeTarget: '19' }
  return attempt(() => hermes.parse(text, options))
}

function dialectsOf(file: string, hostPlugins: readonly ParserPlugin[] = []): ParserPlugin[][] {
  const typeScript: ParserPlugin = ['typescript', { dts: isTypesOnly(file) }]
  const language: ParserPlugin[] = !isTypeScript(file)
    ? ['jsx', 'flow']
    : file.endsWith('x')
      ? ['jsx', typeScript]
      : [typeScript]
  return [
    [...language, ...PROPOSALS, 'decorators-legacy'],
    [...language, ...PROPOSALS, 'decorators'],
    ...(hostPlugins.length > 0 ? [[...hostPlugins]] : []),
  ]
}

const offsetOf = (failure: unknown): number => (failure as { pos?: number }).pos ?? 0
