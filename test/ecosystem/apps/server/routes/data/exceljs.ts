import ExcelJS from 'exceljs'

export async function GET() {
  const written = new ExcelJS.Workbook()
  written.addWorksheet('Fruit').addRow(['pear'])
  const read = await new ExcelJS.Workbook().xlsx.load(await written.xlsx.writeBuffer())
  return read.getWorksheet('Fruit')?.getCell('A1').text
}
