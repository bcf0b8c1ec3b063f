//! Any table, as rows in the order of their keys.

use rusqlite::types::{Assign, ValueRef};
use rusqlite::{Connection, Row, ToSql, params_from_iter};
use serde::{Deserialize, Serialize, Serializer};
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::store::Result;
use crate::store::directory::schema::{column, execute};

#[derive(Serialize, Deserialize)]
pub(super) enum Cell<'a> {
    Null,
    Integer(i64),
    Real(f64),
    Text(#[serde(serialize_with = "whole")] &'a [u8]),
    Blob(#[serde(serialize_with = "whole")] &'a [u8]),
}

fn whole<S: Serializer>(bytes: &&[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}

impl<'a> From<ValueRef<'a>> for Cell<'a> {
    fn from(value: ValueRef<'a>) -> Self {
        match value {
            ValueRef::Null => Self::Null,
            ValueRef::Integer(number) => Self::Integer(number),
            ValueRef::Real(number) => Self::Real(number),
            ValueRef::Text(bytes) => Self::Text(bytes),
            ValueRef::Blob(bytes) => Self::Blob(bytes),
        }
    }
}

impl ToSql for Cell<'_> {
    fn to_sql(&self, place: Assign<'_>) -> rusqlite::Result<()> {
        let value = match *self {
            Self::Null => ValueRef::Null,
            Self::Integer(number) => ValueRef::Integer(number),
            Self::Real(number) => ValueRef::Real(number),
            Self::Text(bytes) => ValueRef::Text(bytes),
            Self::Blob(bytes) => ValueRef::Blob(bytes),
        };
        value.to_sql(place)
    }
}

/// The encoded cells of a row's key.
pub(super) type Key = Vec<u8>;

/// The rows after one key and up to another. The default is all rows.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Span {
    pub after: Option<Key>,
    pub last: Option<Key>,
}

/// A hash of rows, and their size.
#[derive(Default)]
pub(super) struct Digest {
    pub hash: u64,
    pub bytes: usize,
}

impl Digest {
    pub(super) fn add(&mut self, row: &[Cell<'_>]) {
        for cell in row {
            let (kind, bytes): (u64, &[u8]) = match cell {
                Cell::Null => (1, &[]),
                Cell::Integer(number) => (2, &number.to_le_bytes()),
                Cell::Real(number) => (3, &number.to_le_bytes()),
                Cell::Text(bytes) => (4, bytes),
                Cell::Blob(bytes) => (5, bytes),
            };
            self.hash = xxh3_64_with_seed(bytes, self.hash.wrapping_add(kind));
            self.bytes += bytes.len();
        }
    }
}

pub(super) struct Table<'db> {
    db: &'db Connection,
    name: String,
    /// Those of the key come first.
    columns: Vec<String>,
    key_length: usize,
}

impl<'db> Table<'db> {
    pub(super) fn open(db: &'db Connection, name: &str) -> Result<Self> {
        let named = |sql| column::<String>(db, sql, [name]);
        let mut key = named("SELECT name FROM pragma_table_info(?) WHERE pk > 0 ORDER BY pk")?;
        if key.is_empty() {
            key.push("rowid".into());
        }
        let rest = named("SELECT name FROM pragma_table_info(?) WHERE pk = 0 ORDER BY cid")?;
        let columns = key.iter().chain(&rest).map(|name| quoted(name)).collect();
        Ok(Self { db, name: quoted(name), columns, key_length: key.len() })
    }

    pub(super) fn is_empty(&self) -> Result<bool> {
        Ok(!self.db.prepare(&format!("SELECT 1 FROM {}", self.name))?.exists([])?)
    }

    pub(super) fn key_of(&self, row: &[Cell<'_>]) -> Result<Key> {
        Ok(postcard::to_stdvec(&row[..self.key_length])?)
    }

    pub(super) fn each_row(
        &self,
        span: &Span,
        mut visit: impl FnMut(&[Cell<'_>]) -> Result<()>,
    ) -> Result<()> {
        let ((condition, bounds), key) = (self.within(span)?, self.key());
        let (columns, name) = (self.columns.join(", "), &self.name);
        let sql = format!("SELECT {columns} FROM {name} WHERE {condition} ORDER BY {key}");
        let mut select = self.db.prepare_cached(&sql)?;
        let mut rows = select.query(params_from_iter(bounds))?;
        while let Some(row) = rows.next()? {
            visit(&self.cells(row)?)?;
        }
        Ok(())
    }

    pub(super) fn delete(&self, span: &Span) -> Result<()> {
        let (condition, bounds) = self.within(span)?;
        let sql = format!("DELETE FROM {} WHERE {condition}", self.name);
        execute(self.db, &sql, params_from_iter(bounds)).map(drop)
    }

    /// The statement that adds a row.
    pub(super) fn insertion(&self) -> String {
        let (columns, marks) = (self.columns.join(", "), marks(self.columns.len()));
        format!("INSERT INTO {} ({columns}) VALUES ({marks})", self.name)
    }

    fn cells<'r>(&self, row: &'r Row<'_>) -> Result<Vec<Cell<'r>>> {
        (0..self.columns.len()).map(|at| Ok(row.get_ref(at)?.into())).collect()
    }

    fn key(&self) -> String {
        self.columns[..self.key_length].join(", ")
    }

    fn within<'s>(&self, span: &'s Span) -> Result<(String, Vec<Cell<'s>>)> {
        let (mut condition, mut bounds) = (String::from("1"), Vec::new());
        for (sign, bound) in [(">", &span.after), ("<=", &span.last)] {
            if let Some(key) = bound {
                condition += &format!(" AND ({}) {sign} ({})", self.key(), marks(self.key_length));
                bounds.extend(postcard::from_bytes::<Vec<Cell<'_>>>(key)?);
            }
        }
        Ok((condition, bounds))
    }
}

fn marks(count: usize) -> String {
    vec!["?"; count].join(", ")
}

pub(super) fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
