export default function Stepper({ value, onChange }) {
  return (
    <p>
      <button onClick={() => onChange(value - 1)}>Cooler</button>
      <button onClick={() => onChange(value + 1)}>Warmer</button>
    </p>
  )
}
