import i18next from 'i18next'
import { useState } from 'react'
import { initReactI18next, useTranslation } from 'react-i18next'

await i18next
  .use(initReactI18next)
  .init({ lng: 'en', resources: { en: { translation: { clicks: 'Clicked {{count}}' } } } })

export default function Page() {
  const [count, setCount] = useState(0)
  const { t } = useTranslation()
  return <button onClick={() => setCount(count + 1)}>{t('clicks', { count })}</button>
}
