import { getOrCreate } from './collections'

/** Questions nest this deep on the call stack. A deeper one is answered first, and its askers then start again. */
const MOST_DEPTH = 50
const POSTPONED = new Error('postponed')

interface Kept<Value> {
  readonly value: Value
  isStale?: boolean
}

/**
 * Answers questions that depend on one another, however long the chain. One that comes back round to itself is
 * taken to fail; if it then succeeds, whatever rested on that guess is worked out afresh.
 *
 *     use b::*, use a::*    // `a` exports the module `b`
 *     `b` is sought in the globs, `b::*` among them. That one is guessed to fail, and `a::*` gives `b`.
 *     So `b::*` succeeds after all, and the list of globs that was made without it is dropped.
 */
export class Solver<Question, Answer> {
  private readonly answers = new Map<Question, Kept<Answer>>()
  private readonly tables = new Map<unknown, Map<unknown, Kept<unknown>>>()
  private readonly stack: Question[] = []
  private readonly open = new Set<Question>()
  private readonly guessed = new Set<Question>()
  private readonly doubtful = new Set<Kept<unknown>>()
  private doubts = 0
  private depth = 0

  constructor(
    private readonly answer: (question: Question) => Answer,
    private readonly isSuccess: (answer: Answer) => boolean,
  ) {}

  /** Gives `undefined` for a question that is being answered further up. */
  solve(question: Question): Answer | undefined {
    const known = this.recall(this.answers.get(question))
    if (known) return known.value
    if (this.open.has(question)) {
      this.guessed.add(question)
      this.doubts++
      return undefined
    }
    this.open.add(question)
    this.stack.push(question)
    if (this.depth >= MOST_DEPTH) throw POSTPONED
    if (this.depth > 0) this.attempt(question)
    else this.drain()
    return this.answers.get(question)?.value
  }

  /** Keeps a result that is made from answers, for as long as those hold. */
  remember<Value>(kind: string, key: unknown, compute: () => Value): Value {
    return this.rememberAll(kind, key, () => new Map([[key, compute()]]))
  }

  /** The same where working out one result gives others of its kind. `compute` may ask for those that are known. */
  rememberAll<Key, Value>(
    kind: string,
    key: Key,
    compute: (recall: (other: Key) => Value | undefined) => ReadonlyMap<Key, Value>,
  ): Value {
    const table = getOrCreate(this.tables, kind, () => new Map()) as Map<Key, Kept<Value>>
    const known = this.recall(table.get(key))
    if (known) return known.value
    const { doubts } = this
    const values = compute((other) => this.recall(table.get(other))?.value)
    for (const [each, value] of values) {
      const kept = { value }
      table.set(each, kept)
      if (this.doubts > doubts && this.guessed.size > 0) this.doubtful.add(kept)
    }
    return values.get(key) as Value
  }

  private drain(): void {
    for (let question = this.stack.at(-1); question !== undefined; question = this.stack.at(-1)) {
      try {
        this.attempt(question)
      } catch (thrown) {
        this.depth = 0
        if (thrown === POSTPONED) continue
        for (const each of this.doubtful) each.isStale = true
        for (const each of [this.open, this.guessed, this.doubtful]) each.clear()
        this.stack.length = 0
        throw thrown
      }
    }
  }

  private attempt(question: Question): void {
    const { doubts } = this
    this.depth++
    const kept = { value: this.answer(question) }
    this.depth--
    this.stack.pop()
    this.open.delete(question)
    this.answers.set(question, kept)
    const hasSucceeded = this.isSuccess(kept.value)
    if (!hasSucceeded && this.doubts > doubts) this.doubtful.add(kept)
    const wasGuessedWrong = this.guessed.delete(question) && hasSucceeded
    for (const each of wasGuessedWrong ? this.doubtful : []) each.isStale = true
    if (wasGuessedWrong || this.guessed.size === 0) this.doubtful.clear()
  }

  private recall<Value>(kept: Kept<Value> | undefined): Kept<Value> | undefined {
    if (kept && this.doubtful.has(kept)) this.doubts++
    return kept?.isStale ? undefined : kept
  }
}
