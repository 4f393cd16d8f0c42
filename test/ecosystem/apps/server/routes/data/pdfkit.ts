import PDFDocument from 'pdfkit'

export function GET() {
  const document = new PDFDocument().font('Times-Roman').text('pear')
  document.end()
  return document
}
