import Select from 'react-select'

export default function Page() {
  return <Select instanceId="fruit" name="fruit" options={[{ value: 'pear', label: 'Pear' }]} />
}
