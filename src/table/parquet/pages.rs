//! A Parquet file's page headers, and checking its footer before Polars sees it.
//!
//! Polars reserves whatever a header announces, and a failed reservation ends the process. Nor does
//! it verify checksums. Both are Thrift structs in the compact protocol, of which little is needed.

/// The logical types up to this one are known to Polars.
const LAST_KNOWN_TYPE: i64 = 15;

pub(super) enum Flaw {
    Sizes,
    Checksum,
}

/// The first pages that hold `rows` values. Together they must unpack to at most `unpacked` bytes.
pub(super) fn read(bytes: &[u8], rows: u64, mut unpacked: u64) -> Result<Vec<Page<'_>>, Flaw> {
    let (mut input, mut values, mut pages) = (Thrift(bytes), 0, Vec::new());
    while values < rows {
        let page = Page::read(&mut input).ok_or(Flaw::Sizes)?;
        unpacked = unpacked.checked_sub(page.size as u64).ok_or(Flaw::Sizes)?;
        if page.checksum.is_some_and(|checksum| checksum != crc32fast::hash(page.content)) {
            return Err(Flaw::Checksum);
        }
        values += page.rows() as u64;
        pages.extend(Some(page).filter(|page| page.kind != Kind::Other));
    }
    Ok(pages)
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Kind {
    Dictionary,
    /// Its levels are packed with its values.
    Data,
    /// Its levels stand before what is packed.
    DataV2,
    #[default]
    Other,
}

#[derive(Default)]
pub(super) struct Page<'a> {
    pub kind: Kind,
    /// As the file has it.
    pub content: &'a [u8],
    /// The bytes that it unpacks to.
    pub size: usize,
    pub values: usize,
    /// The format's numbers for the encodings of the values, and of the levels in [`Kind::Data`].
    pub encodings: [usize; 2],
    /// In [`Kind::DataV2`]: the bytes of the repetition and the definition levels, and whether the
    /// rest is left unpacked.
    pub levels: [usize; 2],
    pub is_plain: bool,
    checksum: Option<u32>,
}

impl<'a> Page<'a> {
    pub fn rows(&self) -> usize {
        if matches!(self.kind, Kind::Data | Kind::DataV2) { self.values } else { 0 }
    }

    fn read(input: &mut Thrift<'a>) -> Option<Self> {
        let (mut page, mut packed) = (Self::default(), 0);
        input.structure(&mut Vec::new(), &mut |field, seen| {
            let Seen::Integer(number) = seen else { return Some(()) };
            let count = u32::try_from(number).ok().map(|count| count as usize);
            match (field, number) {
                ([1], 0) => page.kind = Kind::Data,
                ([1], 2) => page.kind = Kind::Dictionary,
                ([1], 3) => page.kind = Kind::DataV2,
                ([2], _) => page.size = count?,
                ([3], _) => packed = count?,
                ([4], _) => page.checksum = Some(number as u32),
                // The headers of a data page, of a dictionary and of a data page of version 2.
                ([5 | 7 | 8, 1], _) => page.values = count?,
                ([5, 2] | [8, 4], _) => page.encodings[0] = count?,
                ([5, 3], _) => page.encodings[1] = count?,
                ([8, 6], _) => page.levels[0] = count?,
                ([8, 5], _) => page.levels[1] = count?,
                ([8, 7], is_packed) => page.is_plain = is_packed == 0,
                ([8, _], _) => _ = count?,
                _ => {}
            }
            Some(())
        })?;
        page.content = input.take(packed as u64)?;
        (page.kind != Kind::Dictionary || page.values <= page.size + 1).then_some(page)
    }
}

/// Polars refuses a whole file for one column of a newer logical type, such as a variant or a
/// geometry. Under another field's number, it passes over that type. `None` if this is no footer.
pub(super) fn hide_new_types(footer: &mut [u8]) -> Option<()> {
    let (mut tags, mut latest) = (Vec::new(), 0);
    Thrift(footer).structure(&mut Vec::new(), &mut |field, seen| {
        match (field, seen) {
            ([2, 10], Seen::Tag { left }) => latest = left,
            ([2, 10, kind], Seen::Tag { .. }) if *kind > LAST_KNOWN_TYPE => tags.push(latest),
            _ => {}
        }
        Some(())
    })?;
    for left in tags {
        let tag = &mut footer[footer.len() - left];
        // The upper half is the step from the field before.
        *tag += if (1..15).contains(&(*tag >> 4)) { 0x10 } else { 0 };
    }
    Some(())
}

#[derive(Clone, Copy)]
enum Seen {
    /// A field begins, this many bytes before the end.
    Tag { left: usize },
    /// Or a flag, as 1 or 0.
    Integer(i64),
}

/// Is shown what a struct holds, with the ids of the fields that lead to it.
type Visitor<'a> = &'a mut dyn FnMut(&[i64], Seen) -> Option<()>;

struct Thrift<'a>(&'a [u8]);

impl<'a> Thrift<'a> {
    fn structure(&mut self, path: &mut Vec<i64>, visit: Visitor) -> Option<()> {
        let mut id = 0_i64;
        while path.len() < 12 {
            let (left, tag) = (self.0.len(), *self.0.split_off_first()?);
            if tag == 0 {
                return Some(());
            }
            id = if tag >> 4 == 0 {
                signed(&mut self.0)?
            } else {
                id.checked_add((tag >> 4).into())?
            };
            path.push(id);
            visit(path, Seen::Tag { left })?;
            match tag & 0x0F {
                // A flag has its value in the tag.
                kind @ (1 | 2) => visit(path, Seen::Integer((kind == 1).into()))?,
                9 | 10 => self.list(path, visit)?,
                kind => self.value(kind, path, visit)?,
            }
            path.pop();
        }
        None
    }

    fn list(&mut self, path: &mut Vec<i64>, visit: Visitor) -> Option<()> {
        let tag = *self.0.split_off_first()?;
        let length = if tag >> 4 == 15 { unsigned(&mut self.0)? } else { (tag >> 4).into() };
        (0..length).try_for_each(|_| self.value(tag & 0x0F, path, visit))
    }

    fn value(&mut self, kind: u8, path: &mut Vec<i64>, visit: Visitor) -> Option<()> {
        match kind {
            1..=3 => self.take(1).map(drop),
            4..=6 => visit(path, Seen::Integer(signed(&mut self.0)?)),
            7 => self.take(8).map(drop),
            8 => unsigned(&mut self.0).and_then(|length| self.take(length)).map(drop),
            12 => self.structure(path, visit),
            _ => None,
        }
    }

    fn take(&mut self, bytes: u64) -> Option<&'a [u8]> {
        self.0.split_off(..usize::try_from(bytes).ok()?)
    }
}

/// Takes a number of seven bits a byte, the lowest first.
pub(super) fn unsigned(bytes: &mut &[u8]) -> Option<u64> {
    let length = bytes.iter().take(10).position(|byte| byte & 0x80 == 0)? + 1;
    Some(bytes.split_off(..length)?.iter().rfold(0, |high, low| high << 7 | u64::from(low & 0x7F)))
}

pub(super) fn signed(bytes: &mut &[u8]) -> Option<i64> {
    unsigned(bytes).map(|zigzag| (zigzag >> 1) as i64 ^ -((zigzag & 1) as i64))
}
