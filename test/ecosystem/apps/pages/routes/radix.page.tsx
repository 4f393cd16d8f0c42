import * as Dialog from '@radix-ui/react-dialog'

export default function Page() {
  return (
    <Dialog.Root>
      <Dialog.Trigger>Open</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Content>
          <Dialog.Title>Name a fruit</Dialog.Title>
          <Dialog.Description>Any will do.</Dialog.Description>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  )
}
