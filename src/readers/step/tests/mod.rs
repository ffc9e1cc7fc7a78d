mod corpus;
mod damage;
mod pmi;
mod values;
mod words;

use super::read;
use crate::readers::reading::{Hints, Reading};

/// Units (#1 mm, #2 inch, #3 degree, #4 µm), the part (#9), and three faces with an aspect on
/// each (#21 to #23).
const COMMON: &str = "
#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#2=(CONVERSION_BASED_UNIT('INCH',#5)LENGTH_UNIT()NAMED_UNIT(*));
#3=(CONVERSION_BASED_UNIT('DEGREE',#6)NAMED_UNIT(*)PLANE_ANGLE_UNIT());
#4=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MICRO.,.METRE.));
#5=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#1);
#6=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.0174533),#7);
#7=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#9=PRODUCT_DEFINITION_SHAPE('','',$);
#11=ADVANCED_FACE('',(),$,.T.); #12=ADVANCED_FACE('',(),$,.T.); #13=ADVANCED_FACE('',(),$,.T.);
#21=SHAPE_ASPECT('','',#9,.T.); #31=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#21,$,#11);
#22=SHAPE_ASPECT('','',#9,.T.); #32=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#22,$,#12);
#23=SHAPE_ASPECT('','',#9,.T.); #33=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#23,$,#13);
#40=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.1),#1);
";

fn file(data: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\n\
         FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));\nENDSEC;\n\
         DATA;{COMMON}{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn read_file(bytes: impl Into<Vec<u8>>) -> Result<Reading, String> {
    read("part.stp", bytes.into(), &Hints::default()).map_err(|error| error.to_string())
}

fn reading(data: &str) -> Reading {
    read_file(file(data)).unwrap()
}

/// What each item reads as, then why each of the rest is unread.
fn texts(reading: &Reading) -> Vec<&str> {
    let read = reading.items.iter().map(|item| item.text.as_str());
    read.chain(reading.unread.iter().map(|unread| unread.reason.as_str()))
        .collect()
}

fn measure(id: u32, name: &str, value: f64, unit: u32) -> String {
    format!(
        "#{id}=(MEASURE_REPRESENTATION_ITEM()
         MEASURE_WITH_UNIT(LENGTH_MEASURE({value:?}),#{unit})REPRESENTATION_ITEM('{name}'));\n"
    )
}

/// Dimension #100, whose representation holds `items`.
fn dimension(entity: &str, items: &str) -> String {
    format!(
        "#100={entity};\n#101=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#100,#102);\n\
         #102=SHAPE_DIMENSION_REPRESENTATION('',({items}),$);\n"
    )
}

fn diameter() -> String {
    dimension("DIMENSIONAL_SIZE(#21,'diameter')", "#103") + &measure(103, "nominal value", 30.0, 1)
}

fn plus_minus(first: f64, second: f64, unit: u32) -> String {
    "#110=PLUS_MINUS_TOLERANCE(#111,#100);\n#111=TOLERANCE_VALUE(#112,#113);\n".to_owned()
        + &measure(112, "", first, unit)
        + &measure(113, "", second, unit)
}
