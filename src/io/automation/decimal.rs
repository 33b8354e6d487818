//! Decimal commas, and telling them from thousands separators.

use super::table::Table;
use crate::Error;

/// The decimal mark of a table, where its numbers agree on one.
#[derive(Clone, Copy)]
pub(super) struct DecimalMark(Option<char>);

impl DecimalMark {
    pub fn of(table: &Table) -> Self {
        let (mut points, mut commas) = (false, false);
        for row in table.rows() {
            for (_, cell) in table.data(&row).filter(|(_, cell)| !could_be_thousands(cell)) {
                points |= cell.contains('.');
                commas |= cell.contains(',');
            }
        }
        Self(match (points, commas) {
            (true, false) => Some('.'),
            (false, true) => Some(','),
            // Spreadsheets separate with semicolons where they write decimal commas.
            (false, false) if table.separator != b';' => Some('.'),
            _ => None,
        })
    }

    /// Respells a cell with a decimal point and a plain minus sign.
    pub fn normalize(self, cell: &str) -> Result<String, Error> {
        let marks = cell.matches(['.', ',']).count();
        if marks > 1 || (could_be_thousands(cell) && !self.0.is_some_and(|it| cell.contains(it))) {
            return Err(Error::new(format!(
                "`{cell}` is ambiguous; write numbers with one kind of decimal mark \
                 and no thousands separator"
            )));
        }
        Ok(cell.replace(',', ".").replace('\u{2212}', "-"))
    }
}

/// True of `1,250` and `-12.000`, but not of `0.125`, `1,25` or `1250.000`.
fn could_be_thousands(cell: &str) -> bool {
    let Some((whole, rest)) = cell.split_once(['.', ',']) else { return false };
    let whole = whole.trim_start_matches(['-', '\u{2212}']);
    matches!(whole.parse(), Ok(1..=999)) && rest.bytes().take_while(u8::is_ascii_digit).count() == 3
}
