const fc = require('fast-check')
const { Solver } = require('../../src/support/solver')
const { SEED } = require('./arbitraries')

/** A solver of yes-or-no questions. `rule` gets the question, a way to ask another, and the solver. */
function solverOf(rule) {
  const asked = []
  const ask = (question) => solver.solve(question) ?? false
  const solver = new Solver((question) => {
    asked.push(question)
    return rule(question, ask, solver)
  }, Boolean)
  return { solver, ask, asked }
}

const solverFor = (rules) => solverOf((question, ...tools) => rules[question](...tools))

test('answers each question once, whether it succeeds or fails', () => {
  const { ask, asked } = solverFor({
    top: (ask) => ask('left') && ask('right'),
    left: (ask) => ask('no') || ask('yes'),
    right: (ask) => ask('no') || ask('yes'),
    yes: () => true,
    no: () => false,
  })
  expect(['top', 'top', 'yes', 'no'].map(ask)).toEqual([true, true, true, false])
  expect(asked).toEqual(['top', 'left', 'no', 'yes', 'right'])
})

test('remembers a result by its kind and key, even an undefined one', () => {
  const { solver } = solverFor({})
  const compute = jest.fn()
  for (const [kind, key] of ['a1', 'a1', 'a2', 'b1', 'b1']) solver.remember(kind, key, compute)
  expect(compute).toHaveBeenCalledTimes(3)
  expect([1, 2].map((value) => solver.remember('c', 1, () => value))).toEqual([1, 1])
})

test('follows a chain of 100,000 questions', () => {
  const solver = new Solver(
    (left) => (left === 0 ? 0 : solver.solve(left - 1) + 1),
    () => true,
  )
  expect(solver.solve(100_000)).toBe(100_000)
})

describe('a cycle', () => {
  test('gives undefined to the question that closes it', () => {
    const solver = new Solver(
      (question) => ({ inner: solver.solve(question) }),
      () => false,
    )
    expect(solver.solve('self')).toStrictEqual({ inner: undefined })
  })

  test.each([1, 2, 3, 100_000])('of %i questions fails', (length) => {
    const { ask } = solverOf((question, ask) => ask((question + 1) % length))
    expect([0, length - 1].map(ask)).toEqual([false, false])
  })

  test('that fails is not worked out again', () => {
    const { ask, asked } = solverFor({ a: (ask) => ask('b'), b: (ask) => ask('a') })
    expect(['a', 'b', 'a'].map(ask)).toEqual([false, false, false])
    expect(asked).toEqual(['a', 'b'])
  })
})

describe('after a wrong guess', () => {
  test('an answer that rested on it is worked out afresh, and no other', () => {
    const { ask, asked } = solverFor({
      a: (ask) => ask('b') || ask('c') || ask('no') || true,
      b: (ask) => ask('a'),
      c: (ask) => ask('b'),
      no: () => false,
    })
    expect(['a', 'c', 'b', 'no'].map(ask)).toEqual([true, true, true, false])
    expect(asked.filter((question) => question === 'no')).toHaveLength(1)
  })

  test('so is one at the far end of a long cycle', () => {
    const { ask } = solverOf((question, ask) => ask((question + 1) % 1000) || question === 0)
    expect([0, 999, 1].map(ask)).toEqual([true, true, true])
  })

  test('so is a remembered result, and one that was made from it', () => {
    const inner = (solver) => solver.remember('inner', 0, () => solver.solve('a') ?? 'guessed')
    const outer = (solver) => solver.remember('outer', 0, () => [inner(solver)])
    const seen = []
    const { solver } = solverFor({ a: (_, solver) => seen.push(inner(solver), outer(solver)) > 0 })
    solver.solve('a')
    expect(seen).toEqual(['guessed', ['guessed']])
    expect([outer(solver), inner(solver)]).toEqual([[true], true])
  })
})

describe('on random graphs of `and` and `or`', () => {
  const SIZE = 8
  const QUESTIONS = [...Array(SIZE).keys()]
  // A question holds if all of one of its clauses do.
  const clauses = fc.array(fc.array(fc.nat(SIZE - 1), { maxLength: 3 }), { maxLength: 3 })
  const graphs = fc.array(clauses, { minLength: SIZE, maxLength: SIZE })
  const orders = fc.shuffledSubarray(QUESTIONS, { minLength: SIZE })

  function leastFixpointOf(graph) {
    let holds = graph.map(() => false)
    for (let round = 0; round < SIZE; round++)
      holds = graph.map((clauses) => clauses.some((clause) => clause.every((other) => holds[other])))
    return holds
  }

  const RULES = {
    'asking as little as it can': (graph) => (question, ask) =>
      graph[question].some((clause) => clause.every(ask)),
    'asking everything': (graph) => (question, ask) =>
      graph[question].map((clause) => clause.map(ask)).some((answers) => answers.every(Boolean)),
    'through remembered results': (graph) => (question, ask, solver) =>
      graph[question].some((clause) => solver.remember('clause', clause.join(), () => clause.every(ask))),
    // Each step passes through 30 more questions, so that a cycle is deeper than the call stack may grow.
    'through long chains': (graph) => (question, ask) =>
      question >= SIZE
        ? ask(question - SIZE)
        : graph[question].some((clause) => clause.every((other) => ask(other + 30 * SIZE))),
  }

  test.each(Object.keys(RULES))('any order of questions gives the least fixpoint, %s', (name) => {
    const property = fc.property(graphs, orders, (graph, order) => {
      const { ask } = solverOf(RULES[name](graph))
      const expected = leastFixpointOf(graph)
      expect(order.map(ask)).toEqual(order.map((question) => expected[question]))
    })
    fc.assert(property, { seed: SEED, numRuns: 2000 })
  })
})

describe('after `answer` throws', () => {
  /** A chain down to question 0, which throws once. A negative question stands alone. */
  function brokenChain(length) {
    const end = jest.fn(() => true)
    end.mockImplementationOnce(() => {
      throw new Error('broken')
    })
    const { ask, asked } = solverOf((question, ask) => question < 0 || (question ? ask(question - 1) : end()))
    expect(() => ask(length)).toThrow('broken')
    asked.length = 0
    return { ask, asked }
  }

  test.each([0, 3, 1000])('at depth %i, the same question can be asked again', (length) => {
    expect(brokenChain(length).ask(length)).toBe(true)
  })

  test.each([0, 3, 1000])('at depth %i, another question takes up none of the abandoned ones', (length) => {
    const { ask, asked } = brokenChain(length)
    expect(ask(-1)).toBe(true)
    expect(asked).toEqual([-1])
  })

  test('a long chain can still be followed', () => {
    expect(brokenChain(3).ask(1000)).toBe(true)
  })

  test('an answer that rested on a guess about the abandoned question is not kept', () => {
    let isBroken = true
    const { ask } = solverFor({
      a(ask) {
        ask('b')
        if (isBroken) throw new Error('broken')
        return true
      },
      b: (ask) => ask('a'),
    })
    expect(() => ask('a')).toThrow('broken')
    isBroken = false
    expect(['b', 'a'].map(ask)).toEqual([true, true])
  })
})
