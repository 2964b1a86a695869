const fc = require('fast-check')
const { collectDiagnostics } = require('../../src/diagnostics/diagnostic')
const { renderDiagnostic } = require('../../src/diagnostics/render')
const { parsePrelude } = require('../../src/syntax/parse-prelude')
const { parseTemplate } = require('../../src/syntax/parser')
const { printItems } = require('../support/print-items')
const { SEED, tokenSoup, tree } = require('../support/arbitraries')

function parse(text, parser = parseTemplate) {
  const { diagnostics, report } = collectDiagnostics()
  const items = parser({ source: { file: 'input', text }, start: 0, end: text.length }, report)
  return { items, diagnostics }
}

const withoutSpans = (items) =>
  JSON.parse(JSON.stringify(items, (key, value) => (key === 'span' ? undefined : value)))

function expectRoundTrip(items) {
  const again = parse(printItems(items))
  expect(again.diagnostics).toEqual([])
  expect(withoutSpans(again.items)).toEqual(withoutSpans(items))
}

test('a printed tree parses back to itself', () => {
  fc.assert(fc.property(tree, expectRoundTrip), { seed: SEED, numRuns: 300 })
})

test('any text gives a tree or a positioned error', () => {
  const damaged = fc
    .tuple(tree.map(printItems), fc.nat(200), fc.nat(4), tokenSoup)
    .map(([text, at, length, noise]) => text.slice(0, at) + noise.slice(0, 3) + text.slice(at + length))
  const property = fc.property(fc.oneof(fc.string({ unit: 'binary' }), tokenSoup, damaged), (text) => {
    const { items, diagnostics } = parse(text)
    if (diagnostics.length === 0) expectRoundTrip(items)
    for (const { span } of [...diagnostics, ...parse(text, parsePrelude).diagnostics])
      expect(0 <= span.start && span.start <= span.end && span.end <= text.length).toBe(true)
    for (const diagnostic of diagnostics.slice(0, 2))
      expect(renderDiagnostic(diagnostic)).toMatch(/input:\d+:\d+/)
  })
  fc.assert(property, { seed: SEED, numRuns: 1000 })
})
