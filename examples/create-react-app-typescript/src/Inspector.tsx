// A side effect: no bundler could drop this module if it were imported.
console.info('The state inspector is on.')

export default function Inspector({ state }: { state: object }) {
  return <pre aria-label="State inspector">{JSON.stringify(state)}</pre>
}
