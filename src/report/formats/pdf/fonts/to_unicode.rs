//! The table by which a viewer searches and copies a font's text.

use lopdf::{Dictionary, Stream};

use crate::report::formats::pdf::objects::stream;

/// The format allows no more entries in one section.
const SECTION: usize = 100;

/// For codes of so many hexadecimal digits.
pub(super) fn table(letters: impl Iterator<Item = (u16, char)>, digits: usize) -> Stream {
    let entry = |(code, letter): (u16, char)| {
        let mut units = [0; 2];
        let units = letter.encode_utf16(&mut units).iter();
        let units: Vec<String> = units.map(|unit| format!("{unit:04X}")).collect();
        format!("<{code:0digits$X}> <{}>\n", units.concat())
    };
    let entries: Vec<String> = letters.map(entry).collect();
    let section = |it: &[String]| format!("{} beginbfchar\n{}endbfchar\n", it.len(), it.concat());
    let sections: String = entries.chunks(SECTION).map(section).collect();
    let [first, last] = ["0", "F"].map(|digit| digit.repeat(digits));
    let table = format!(
        "/CIDInit /ProcSet findresource begin\n12 dict begin\nbegincmap\n\
         /CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n\
         /CMapName /Adobe-Identity-UCS def\n/CMapType 2 def\n\
         1 begincodespacerange\n<{first}> <{last}>\nendcodespacerange\n\
         {sections}endcmap\nCMapName currentdict /CMap defineresource pop\nend\nend\n"
    );
    stream(Dictionary::new(), table.into_bytes())
}
