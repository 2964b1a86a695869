import { useState } from 'react'
import moddef from 'moddef.macro'

// Listing the names lets ESLint see them. In a production build, Inspector is undefined.
const { Reading, Stepper, Inspector } = moddef`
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
