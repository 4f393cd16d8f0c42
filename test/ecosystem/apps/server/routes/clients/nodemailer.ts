import nodemailer from 'nodemailer'
import path from '@/templates/welcome.hbs?path'

export async function GET() {
  const transport = nodemailer.createTransport({ streamTransport: true })
  const mail = { from: 'a@example.com', to: 'b@example.com', subject: 'pear', attachments: [{ path }] }
  return (await transport.sendMail(mail)).message
}
