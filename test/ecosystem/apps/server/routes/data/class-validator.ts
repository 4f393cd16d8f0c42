import { IsEmail, validate } from 'class-validator'

class Signup {
  @IsEmail()
  email = 'pear'
}

export const GET = async () => (await validate(new Signup())).map((error) => error.property)
