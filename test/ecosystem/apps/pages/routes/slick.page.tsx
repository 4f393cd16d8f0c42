import Slider from 'react-slick'

export default function Page() {
  return (
    <Slider>
      <p>Apple</p>
      <p>Pear</p>
    </Slider>
  )
}
