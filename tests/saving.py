"""Tables and shapes saved the way other programs save them."""

import csv
import io
import json
import zipfile

import xlsxwriter
import xlwt
from odf import opendocument, table, text


def as_csv(rows, separator=",", encoding="utf-8", newline="\r\n"):
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=newline).writerows(rows)
    return out.getvalue().encode(encoding)


def as_xlsx(sheets):
    """A cell given as (value, format) gets that number format."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    value, shown = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(r, c, value, shown and book.add_format({"num_format": shown}))
    return out.getvalue()


def as_xls(sheets):
    out, book = io.BytesIO(), xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    book.save(out)
    return out.getvalue()


def as_ods(sheets):
    out, book = io.BytesIO(), opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for cells in rows:
            sheet.addElement(row := table.TableRow())
            for value in cells or [""]:
                kind = {"valuetype": "string"} if isinstance(value, str) else {"valuetype": "float", "value": value}
                row.addElement(cell := table.TableCell(**kind))
                cell.addElement(text.P(text=str(value)))
    book.write(out)
    return out.getvalue()


def zipped(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return out.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def as_geojson(*features, **more):
    found = [{"type": "Feature", "properties": given, "geometry": geometry} for given, geometry in features]
    return json.dumps({"type": "FeatureCollection", "features": found, **more}).encode()
