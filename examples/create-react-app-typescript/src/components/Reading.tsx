export default function Reading({ celsius }: { celsius: number }) {
  return (
    <p role="status">
      {celsius} °C is {Math.round(celsius * 1.8 + 32)} °F
    </p>
  )
}
