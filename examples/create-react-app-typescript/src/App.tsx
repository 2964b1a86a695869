import { useState } from 'react'
import moddef from 'moddef.macro'
import type { AppScope } from './moddef-env'

// AppScope is generated. It makes Inspector optional, since a production build has none.
const { Reading, Stepper, Inspector } = moddef<AppScope>`
  flat mod components,
  default mod Inspector for cfg(debug_assertions)
`

export default function App() {
  const [celsius, setCelsius] = useState(20)
  return (
    <main>
      <h1>Thermostat</h1>
      <Reading celsius={celsius} />
      <Stepper value={celsius} onChange={setCelsius} />
      {Inspector && <Inspector state={{ celsius }} />}
    </main>
  )
}
