//! Excel workbooks. Each sheet becomes CSV, so that it is read as any other table is.

mod cell;
mod guard;

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{Cursor, Read, Seek};

use calamine::{Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::Sheet;
use super::capped::Capped;
use crate::DecimalMark;
use crate::error::{Fault, Parsed};
use crate::limits::{MAX_FILE_BYTES, MAX_READINGS};
use crate::notes::Notes;

/// A sheet is read twice at most, and the archive's index a few times. Sheets that all point to one large
/// part must not have it unpacked again and again.
const PASSES: u64 = 8;
/// What buffers may draw on top, however small the file.
const READ_AHEAD_BYTES: u64 = 1 << 20;

/// The sheets that are visible and hold anything. Numbers are written with the decimal `mark`.
pub(super) fn sheets(bytes: &[u8], mark: Option<DecimalMark>, notes: &mut Notes) -> Parsed<Vec<Sheet>> {
    guard::check(bytes)?;
    let reader = Capped::new(Cursor::new(bytes), PASSES * bytes.len() as u64 + READ_AHEAD_BYTES);
    let mut book = Xlsx::new(reader).map_err(damaged)?;
    let (mut sheets, mut room) = (Vec::new(), MAX_FILE_BYTES);
    for sheet in book.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet)
    {
        if sheet.visible != SheetVisible::Visible {
            notes.count_such_as(("ignored", "hidden sheet", ""), &sheet.name);
            continue;
        }
        let text =
            as_csv(&mut book, &sheet.name, mark, room).map_err(|fault| fault.on_sheet(Some(&sheet.name)))?;
        room = room.saturating_sub(text.len());
        if !text.is_empty() {
            sheets.push(Sheet { name: Some(sheet.name), text });
        }
    }
    if sheets.is_empty() {
        Err(Fault::new("the workbook has no sheet that shows anything"))
    } else {
        Ok(sheets)
    }
}

/// Cells are taken one by one: calamine's ranges fill in the whole rectangle between any two.
fn as_csv<R: Read + Seek>(
    book: &mut Xlsx<R>,
    name: &str,
    mark: Option<DecimalMark>,
    room: usize,
) -> Parsed<String> {
    let (units, styled) = shown_units(book, name).map_err(damaged)?;
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut text, mut last) = (String::new(), None);
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let unit = styled.get(&cell.pos).and_then(|style| units.get(style)).map(String::as_str);
        let value = cell::text(&cell.value, cell.formula.is_some(), unit, mark);
        if value.is_empty() {
            continue;
        }
        if last.is_some_and(|last| cell.pos <= last) {
            return Err(damaged("its cells are out of order"));
        }
        let ((row, column), (last_row, last_column)) = (cell.pos, last.unwrap_or_default());
        let (lines, commas) = (row - last_row, if row == last_row { column - last_column } else { column });
        if text.len() + lines as usize + commas as usize + value.len() > room {
            return Err(guard::too_large());
        }
        text.extend(
            std::iter::repeat_n('\n', lines as usize).chain(std::iter::repeat_n(',', commas as usize)),
        );
        cell::append(&mut text, &value);
        last = Some(cell.pos);
    }
    Ok(text)
}

type ShownUnits = (HashMap<usize, String>, HashMap<(u32, u32), usize>);

/// A cell that shows "10 Gbps" may hold 10 and a format. Returns such styles' units, and their cells.
fn shown_units<R: Read + Seek>(book: &mut Xlsx<R>, name: &str) -> Result<ShownUnits, XlsxError> {
    let mut cells = book.worksheet_cells_reader(name)?;
    let formats = cells.styles().iter().map(|style| style.number_format.as_ref()).enumerate();
    let units: HashMap<usize, String> =
        formats.filter_map(|(style, format)| Some((style, cell::unit_in(&format?.format_code)?))).collect();
    let mut styled = HashMap::new();
    while !units.is_empty()
        && let Some((row, column, style)) = cells.next_style_id()?
    {
        if units.contains_key(&style) {
            styled.insert((row, column), style);
        }
        if styled.len() > MAX_READINGS {
            return Err(XlsxError::Unexpected("too many cells have a unit in their format"));
        }
    }
    Ok((units, styled))
}

fn damaged(why: impl Display) -> Fault {
    Fault::new(format!("the workbook cannot be read ({why}); save it again, or save the sheet as CSV"))
}
