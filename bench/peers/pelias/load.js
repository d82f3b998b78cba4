// Writes the corpus through Pelias's own document model and bulk writer.    node load.js CORPUS...
// It reads the columns that the benchmark's corpus uses; the stock CSV importer is not on npm.
const { createReadStream } = require('node:fs');
const { Readable } = require('node:stream');
const { createGunzip } = require('node:zlib');
const { parse } = require('csv-parse');
const { Document, createDocumentMapperStream } = require('pelias-model');
const writer = require('pelias-dbclient');

const ADDRESS = { housenumber: 'number', street: 'street', cross_street: 'cross_street', postcode: 'zip' };

function toDocument(row) {
  const document = new Document(row.source, row.layer, row.id).setCentroid(row);
  if (row.name) document.setName('default', row.name);
  for (const [column, cell] of Object.entries(row)) {
    if (!cell) continue;
    if (column in ADDRESS) document.setAddress(ADDRESS[column], cell);
    else if (column === 'popularity') document.setPopularity(Number(cell));
    else if (column === 'name_json') JSON.parse(cell).forEach((name) => document.setNameAlias('default', name));
    else if (column === 'category_json') JSON.parse(cell).forEach((name) => document.addCategory(name));
    else if (/^name_..$/.test(column)) document.setName(column.slice(-2), cell);
    else if (column.startsWith('addendum_json_')) document.setAddendum(column.slice(14), JSON.parse(cell));
  }
  for (const [layer, parents] of Object.entries(JSON.parse(row.parent_json || '{}'))) {
    parents.forEach(({ name, id, abbr, source }) => document.addParent(layer, name, id, abbr, source));
  }
  return document;
}

async function* documents(paths) {
  for (const path of paths) {
    const bytes = path.endsWith('.gz') ? createReadStream(path).pipe(createGunzip()) : createReadStream(path);
    for await (const row of bytes.pipe(parse({ columns: true, trim: true, bom: true }))) yield toDocument(row);
  }
}

Readable.from(documents(process.argv.slice(2))).pipe(createDocumentMapperStream()).pipe(writer({ name: 'csv' }));
