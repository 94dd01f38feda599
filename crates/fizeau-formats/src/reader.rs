//! The way in for every layout file.

use std::path::Path;

use fizeau_core::settings::{Field, Value};
use fizeau_core::{Error, Layout, Result, check_length};

use crate::files::{MEBIBYTE, decode, read_text};
use crate::{excerpt, json, table};

const MOST_BYTES: u64 = 64 * MEBIBYTE;

/// What a table's coordinates are measured from.
///
/// ```
/// # use fizeau_formats::*;
/// assert_eq!("ITRF".parse(), Ok(Frame::EarthCentred));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Frame {
    /// A plane: x to the east or right, y to the north or up.
    Local,
    /// Earth-centred X, Y and Z, as in ITRF.
    EarthCentred,
    /// Easting and northing on the UTM grid, taken as flat.
    Utm,
}

impl std::str::FromStr for Frame {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.to_lowercase().as_str() {
            name if name.starts_with("loc") || name == "enu" => Ok(Self::Local),
            "xyz" | "itrf" | "ecef" => Ok(Self::EarthCentred),
            "utm" => Ok(Self::Utm),
            _ => Err(Error::input(format!("`{}` is not a frame; give local, xyz or utm", excerpt(name)))),
        }
    }
}

/// The mark between a number's whole part and its fraction.
///
/// ```
/// # use fizeau_formats::*;
/// assert_eq!("comma".parse(), Ok(Decimal::Comma));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl std::str::FromStr for Decimal {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err(Error::input(format!("`{}` is not a decimal mark; give point or comma", excerpt(name)))),
        }
    }
}

impl Field for Frame {
    fn to_value(&self) -> Option<Value> {
        let name = match self {
            Self::Local => "local",
            Self::EarthCentred => "xyz",
            Self::Utm => "utm",
        };
        Some(Value::Text(name.into()))
    }

    fn from_value(value: Value) -> Result<Self> {
        String::from_value(value)?.parse()
    }
}

impl Field for Decimal {
    fn to_value(&self) -> Option<Value> {
        Some(Value::Text(if *self == Self::Point { "point" } else { "comma" }.into()))
    }

    fn from_value(value: Value) -> Result<Self> {
        String::from_value(value)?.parse()
    }
}

fizeau_core::settings! {
    /// Reads tables, observatories' files and result files. Its fields settle what a file leaves open.
    ///
    /// ```
    /// # use fizeau_formats::*;
    /// let mut reader = LayoutReader::default();
    /// reader.pupil_radius = Some(0.5);
    /// assert!(reader.parse("x,y\n0,0\n3,4")?.layout.radii().eq([0.5, 0.5]));
    /// # Ok::<(), fizeau_core::Error>(())
    /// ```
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct LayoutReader in "pupils" {
        /// The columns of the layout's file, such as `name,x,y,diameter`; `-` skips one.
        columns: Option<String> = None => Text("NAMES");
        /// The unit of the columns that name none, if it is not the metre.
        unit: Option<String> = None => Text("UNIT");
        /// The file's frame: `local`, `xyz` (Earth-centred) or `utm`.
        frame: Option<Frame> = None => Text("FRAME");
        /// The file's decimal mark: `point` or `comma`.
        decimal: Option<Decimal> = None => Text("MARK");
    }
    {
        /// The radius in metres, for a file that gives no size.
        pupil_radius: Option<f64>;
    }
}

/// A layout, with what was assumed in reading it.
///
/// ```
/// # use fizeau_formats::*;
/// let reading = LayoutReader::default().parse("x,y,diameter\n0,0,3")?;
/// assert_eq!((reading.layout.largest_radius(), reading.warnings.len()), (1.5, 0));
/// # Ok::<(), fizeau_core::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The pupils, in metres.
    pub layout: Layout,
    /// The columns, unit and frame that were assumed.
    pub notes: Vec<String>,
    /// Reasons to doubt the reading.
    pub warnings: Vec<String>,
    /// The whole file, where it is JSON.
    #[doc(hidden)]
    pub json: Option<String>,
}

#[doc(hidden)]
impl From<Layout> for Reading {
    fn from(layout: Layout) -> Self {
        Self { layout, notes: Vec::new(), warnings: Vec::new(), json: None }
    }
}

impl LayoutReader {
    /// Reads a file of at most 64 MiB.
    ///
    /// ```
    /// # use fizeau_formats::*;
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("layout.csv");
    /// std::fs::write(&path, "x,y,radius\n0,0,1\n5,0,2")?;
    /// assert_eq!(LayoutReader::default().read(&path)?.layout.min_gap(), Some(2.0));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Reading> {
        let path = path.as_ref();
        let is_casa = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cfg"));
        self.parse_text(read_text(path, MOST_BYTES)?, is_casa).map_err(|error| error.at(path.display()))
    }

    /// Reads the contents of a file.
    pub fn parse(&self, contents: impl AsRef<[u8]>) -> Result<Reading> {
        self.parse_text(decode(contents.as_ref())?, false)
    }

    fn parse_text(&self, text: String, is_casa: bool) -> Result<Reading> {
        self.pupil_radius.map_or(Ok(()), |radius| check_length("the pupil radius", radius))?;
        let start = text.trim_start();
        let is_list =
            start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with(['{', '[', ']']));
        if !start.starts_with('{') && !is_list {
            return table::read(&text, self, is_casa);
        }
        if self.columns.is_some() || self.unit.is_some() || self.frame.is_some() {
            return Err(Error::input(
                "--columns, --unit and --frame are for tables, and this is JSON; drop them",
            ));
        }
        let layout = json::layout(&text, self.pupil_radius)?;
        Ok(Reading { json: Some(text), ..layout.into() })
    }
}
