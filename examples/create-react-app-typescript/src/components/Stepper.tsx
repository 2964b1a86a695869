interface Props {
  value: number
  onChange: (value: number) => void
}

export default function Stepper({ value, onChange }: Props) {
  return (
    <p>
      <button onClick={() => onChange(value - 1)}>Cooler</button>
      <button onClick={() => onChange(value + 1)}>Warmer</button>
    </p>
  )
}
