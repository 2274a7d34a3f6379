//! JSON as records of names and values, in the shapes that people and pandas write.

use super::Cell;
use super::evidence::counts;
use super::json::{Json, Member};
use crate::expr::Names;
use crate::io::{ReadError, Span};

/// A name and its value, as they stand in a file.
pub(in crate::io) type Pair<'a> = (Cell<'a>, Cell<'a>);
/// Where a shape gives a record a name, that is its first value, under an empty name.
pub(in crate::io) type Record<'a> = Vec<Pair<'a>>;

/// Turns JSON into records.
pub(in crate::io) struct Records<'a, 'f> {
    pub(in crate::io) text: &'a str,
    /// Says which shapes are understood.
    pub(in crate::io) hint: &'f str,
    /// Whether these are the titles of the columns that are wanted.
    pub(in crate::io) are_titles: &'f dyn Fn(&[&str]) -> bool,
}

impl<'a> Records<'a, '_> {
    /// The records in an object, a list of objects, an object of lists or of objects, a list of
    /// pairs, pandas' `split` and `table`, or JSON Lines. An object whose one key holds any of
    /// those is looked into.
    pub(in crate::io) fn of(&self, values: Vec<Json<'a>>) -> Result<Vec<Record<'a>>, ReadError> {
        let mut records = Vec::new();
        values.into_iter().try_for_each(|value| self.collect(value, &mut records))?;
        Ok(records)
    }

    fn collect(&self, mut value: Json<'a>, records: &mut Vec<Record<'a>>) -> Result<(), ReadError> {
        if value.get("data").is_some_and(|data| data.items().is_some()) {
            let has = |key| value.get(key).is_some();
            if has("schema") {
                return value.take("data").map_or(Ok(()), |data| self.collect(data, records));
            } else if has("columns") || (has("index") && has("name")) {
                records.extend(self.split(value)?);
                return Ok(());
            }
        }
        let all = |members: &[Member<'_>], is: fn(&Json<'_>) -> bool| {
            !members.is_empty() && members.iter().all(|(_, value)| is(value))
        };
        match value {
            Json::Scalar(cell) => return Err(self.error(cell.span, "this value has no name")),
            Json::Array(items, _) if !items.is_empty() && items.iter().all(Json::is_flat_array) => {
                records
                    .push(items.into_iter().map(|pair| self.pair(pair)).collect::<Result<_, _>>()?);
            }
            Json::Array(items, _) => {
                items.into_iter().try_for_each(|item| self.collect(item, records))?
            }
            Json::Object(members, _) if all(&members, |value| value.is_flat_array()) => {
                records.extend(self.transposed(members)?);
            }
            Json::Object(members, _) if all(&members, |value| value.is_flat_object()) => {
                records.extend(self.nested(members)?);
            }
            Json::Object(mut members, _)
                if members.len() == 1 && members[0].1.scalar().is_none() =>
            {
                self.collect(members.remove(0).1, records)?;
            }
            Json::Object(members, _) => records.push(self.flat(members)?),
        }
        Ok(())
    }

    fn error(&self, span: Span, message: &str) -> ReadError {
        ReadError::new(message).at(self.text, span).with_hint(self.hint)
    }

    fn single(&self, value: Json<'a>) -> Result<Cell<'a>, ReadError> {
        match value {
            Json::Scalar(cell) => Ok(cell),
            other => Err(self.error(other.span(), "a single value belongs here")),
        }
    }

    fn items(&self, list: Json<'a>) -> Result<Vec<Json<'a>>, ReadError> {
        match list {
            Json::Array(items, _) => Ok(items),
            other => Err(self.error(other.span(), "a list belongs here")),
        }
    }

    fn cells(&self, list: Json<'a>) -> Result<Vec<Cell<'a>>, ReadError> {
        self.items(list)?.into_iter().map(|item| self.single(item)).collect()
    }

    fn flat(&self, members: Vec<Member<'a>>) -> Result<Record<'a>, ReadError> {
        members.into_iter().map(|(name, value)| Ok((name, self.single(value)?))).collect()
    }

    fn pair(&self, list: Json<'a>) -> Result<Pair<'a>, ReadError> {
        let span = list.span();
        let pair =
            <[Cell<'_>; 2]>::try_from(self.cells(list)?).ok().filter(|[name, _]| name.is_quoted);
        pair.map(Pair::from).ok_or_else(|| self.error(span, "this is not a name and its value"))
    }

    fn transposed(&self, columns: Vec<Member<'a>>) -> Result<Vec<Record<'a>>, ReadError> {
        let mut records = Vec::new();
        for (index, (name, column)) in columns.into_iter().enumerate() {
            let (span, cells) = (column.span(), self.cells(column)?);
            if index > 0 && cells.len() != records.len() {
                return Err(self.error(span, "this list is not as long as the first"));
            }
            records.resize_with(cells.len(), Vec::new);
            records
                .iter_mut()
                .zip(cells)
                .for_each(|(record, cell)| record.push((name.clone(), cell)));
        }
        Ok(records)
    }

    /// An object of objects, which are the columns as pandas writes them by default, or the rows.
    fn nested(&self, members: Vec<Member<'a>>) -> Result<Vec<Record<'a>>, ReadError> {
        let outer: Vec<&str> = members.iter().map(|(key, _)| key.text.as_ref()).collect();
        let inner = members[0].1.keys();
        let only_rows_are_numbered =
            counts(outer.iter().copied()) && !counts(inner.iter().copied());
        let are_rows =
            !(self.are_titles)(&outer) && ((self.are_titles)(&inner) || only_rows_are_numbered);
        let (mut records, mut row_names) = (Vec::new(), Names::default());
        for (key, value) in members {
            let Json::Object(members, _) = value else { continue };
            let pairs = self.flat(members)?;
            if are_rows {
                records.push([row_name(key)].into_iter().chain(pairs).collect());
                continue;
            }
            for (name, cell) in pairs {
                let row = row_names.intern(&name.text).index();
                if row == records.len() {
                    records.push(vec![row_name(name)]);
                }
                records[row].push((key.clone(), cell));
            }
        }
        Ok(records)
    }

    /// pandas' `{"columns": […], "index": […], "data": […]}`, where a series has no columns.
    fn split(&self, mut frame: Json<'a>) -> Result<Vec<Record<'a>>, ReadError> {
        let mut cells = |key| frame.take(key).map(|list| self.cells(list)).transpose();
        let (titles, mut index) =
            (cells("columns")?, cells("index")?.unwrap_or_default().into_iter());
        let rows = frame.take("data").map_or(Ok(Vec::new()), |data| self.items(data))?;
        let record = |row: Json<'a>| {
            let (span, name) = (row.span(), index.next().map(row_name));
            let Some(titles) = &titles else {
                let title = Cell { text: "value".into(), span, is_quoted: true };
                return Ok(name.into_iter().chain([(title, self.single(row)?)]).collect());
            };
            let cells = self.cells(row)?;
            if cells.len() != titles.len() {
                return Err(self.error(span, "this row does not have a value for each column"));
            }
            Ok(name.into_iter().chain(titles.iter().cloned().zip(cells)).collect())
        };
        rows.into_iter().map(record).collect()
    }
}

fn row_name(name: Cell<'_>) -> Pair<'_> {
    (Cell { text: "".into(), ..name.clone() }, name)
}
