//! The marked-up PDF, read back with another parser than the one that copies its pages.

use std::fs;

use kurbo::{Point, Rect};
use lopdf::{
    Dictionary, Document, EncryptionState, EncryptionVersion, Object, ObjectId, Permissions,
    Stream, decode_text_string, dictionary,
};

use crate::fixtures::{check_all, project};
use crate::test_dir::{TestDir, repository};

const POINTS_PER_MM: f64 = 72.0 / 25.4;

/// Where `output_shaft.pdf` has `Ra 3.2` and `Ø30 s6`, in millimetres.
const ROUGHNESS: Point = Point::new(82.0, 142.5);
const SEAT: Point = Point::new(43.3, 120.0);

struct Review(Document);

#[derive(Debug)]
struct Comment {
    text: String,
    bounds: Rect,
}

impl Review {
    #[track_caller]
    fn of(dir: &TestDir, arguments: &[&str], code: i32) -> Self {
        let arguments = [arguments, &["--output", "review.pdf"]].concat();
        dir.run(&arguments).exits(code);
        let strict = lopdf::LoadOptions {
            strict: true,
            ..Default::default()
        };
        Self(Document::load_with_options(dir.path("review.pdf"), strict).unwrap())
    }

    fn page(&self, number: u32) -> ObjectId {
        self.0.get_pages()[&number]
    }

    fn entry(&self, page: u32, key: &str) -> &Object {
        let page = self.0.get_dictionary(self.page(page)).unwrap();
        page.get_deref(key.as_bytes(), &self.0).unwrap()
    }

    /// The annotations that have text.
    fn comments(&self, page: u32) -> Vec<Comment> {
        let comment = |it: &Dictionary| {
            Some(Comment {
                text: decode_text_string(it.get(b"Contents").ok()?).unwrap(),
                bounds: rect(it.get(b"Rect").unwrap()),
            })
        };
        let annotations = self.0.get_page_annotations(self.page(page)).unwrap();
        annotations.into_iter().filter_map(comment).collect()
    }

    /// The text from this page to the end, with no white space.
    fn text_from(&self, page: u32) -> String {
        let pages: Vec<u32> = (page..=self.0.get_pages().len() as u32).collect();
        squeezed(&self.0.extract_text(&pages).unwrap())
    }

    #[track_caller]
    fn lists(&self, page: u32, phrases: &[&str]) {
        let text = self.text_from(page);
        for phrase in phrases {
            assert!(text.contains(&squeezed(phrase)), "no `{phrase}` in {text}");
        }
    }
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

fn rect(object: &Object) -> Rect {
    let corner = |at: usize| object.as_array().unwrap()[at].as_float_f64().unwrap();
    Rect::new(corner(0), corner(1), corner(2), corner(3))
}

fn in_points(millimetres: Point) -> Point {
    (millimetres.to_vec2() * POINTS_PER_MM).to_point()
}

/// Whether a mark is no larger than a callout with its badge, and holds this point.
fn is_at(comment: &Comment, point: Point) -> bool {
    comment.bounds.contains(point) && comment.bounds.size().max_side() < 120.0
}

fn shaft() -> (Document, ObjectId) {
    let document = Document::load(repository("examples/output_shaft.pdf")).unwrap();
    let page = document.get_pages()[&1];
    (document, page)
}

fn bytes(mut document: Document) -> Vec<u8> {
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}

fn integers<const N: usize>(numbers: [i64; N]) -> Vec<Object> {
    numbers.map(Object::from).to_vec()
}

#[test]
fn a_pdf_keeps_its_page_and_gains_comments_and_a_listing() {
    let dir = TestDir::new().with_example("output_shaft.pdf");
    let review = Review::of(&dir, &["check", "output_shaft.pdf"], 0);
    let (original, page) = shaft();
    let contents = review.0.get_page_content(review.page(1));
    assert_eq!(contents, original.get_page_content(page));

    let comments = review.comments(1);
    assert_eq!(comments.len(), 3, "{comments:?}");
    assert!(is_at(&comments[0], in_points(ROUGHNESS)), "{comments:?}");
    assert!(
        comments[0]
            .text
            .starts_with("1 WARNING: the surface is too rough")
    );
    assert!(comments[0].text.contains("Fix: write Ra 0.63"));
    assert!(
        comments[1]
            .text
            .contains("Source: Leonov and others 2025, eq. 10")
    );
    for annotation in review.0.get_page_annotations(review.page(1)).unwrap() {
        const PRINTS: i64 = 4;
        assert_eq!(annotation.get(b"F").unwrap().as_i64().unwrap(), PRINTS);
        let appearances = annotation.get(b"AP").unwrap().as_dict().unwrap();
        let normal = appearances.get_deref(b"N", &review.0).unwrap();
        let bounds = normal.as_stream().unwrap().dict.get(b"BBox").unwrap();
        assert_eq!(rect(bounds), rect(annotation.get(b"Rect").unwrap()));
    }

    review.lists(2, &["PASSED", "write Ra 0.63", "Ø30 s6", "Signature"]);
    review.lists(2, &["Not checked", "1 press fit (Ø30 s6)"]);
    for ruleset in dir.json(&["check", "output_shaft.pdf"])["rulesets"]
        .as_array()
        .unwrap()
    {
        let fields = ["name", "version", "sha256"].map(|key| ruleset[key].as_str().unwrap());
        review.lists(2, &[&fields.concat()]);
    }
}

#[test]
fn marks_follow_a_later_page_that_is_turned_and_cropped_and_has_a_comment() {
    let (mut document, page) = shaft();
    // The sheet lies on its side, 100 right of the origin and 50 above it.
    let turn = b"0 1 -1 0 695.28 50 cm\n".to_vec();
    let contents = [turn, document.get_page_content(page)].concat();
    let contents = document.add_object(Stream::new(Dictionary::new(), contents));
    let note = document.add_object(dictionary! {
        "Subtype" => "Text",
        "Rect" => integers([200, 200, 220, 220]),
        "Contents" => Object::string_literal("ask the foundry"),
    });
    let annotations = document.add_object(vec![Object::from(note)]);
    let sheet = document.get_dictionary_mut(page).unwrap();
    let tree = sheet.get(b"Parent").unwrap().as_reference().unwrap();
    let resources = sheet.remove(b"Resources").unwrap();
    sheet.set("Contents", contents);
    sheet.set("Annots", annotations);
    sheet.set("MediaBox", integers([0, 0, 1000, 1000]));
    sheet.set("CropBox", integers([100, 50, 695, 892]));
    let cover = document.add_object(dictionary! { "Type" => "Page", "Parent" => tree });
    let inherited = dictionary! {
        "Type" => "Pages",
        "Kids" => vec![cover.into(), page.into()],
        "Count" => 2,
        "MediaBox" => integers([0, 0, 300, 400]),
        "Rotate" => 90,
        "Resources" => resources,
    };
    document.set_object(tree, inherited);

    let dir = TestDir::new().with("turned.pdf", bytes(document));
    let review = Review::of(&dir, &["check", "turned.pdf"], 0);
    assert!(review.comments(1).is_empty());
    assert_eq!(
        rect(review.entry(1, "MediaBox")),
        Rect::new(0.0, 0.0, 300.0, 400.0)
    );
    assert_eq!(
        rect(review.entry(2, "CropBox")),
        Rect::new(100.0, 50.0, 695.0, 892.0)
    );
    assert_eq!(review.entry(2, "Rotate").as_i64().unwrap(), 90);
    assert!(review.entry(2, "Resources").as_dict().unwrap().has(b"Font"));
    let comments = review.comments(2);
    assert_eq!(comments[0].text, "ask the foundry");
    let upright = in_points(ROUGHNESS);
    let turned = Point::new(695.28 - upright.y, 50.0 + upright.x);
    assert!(is_at(&comments[1], turned), "{comments:?}");
}

#[test]
fn a_pdf_with_only_an_owners_password_is_copied() {
    let (mut document, page) = shaft();
    let contents = document.get_page_content(page);
    let id = Object::string_literal("0123456789abcdef");
    document.trailer.set("ID", vec![id.clone(), id]);
    let version = EncryptionVersion::V2 {
        document: &document,
        owner_password: "design office",
        user_password: "",
        key_length: 128,
        permissions: Permissions::PRINTABLE,
    };
    let state = EncryptionState::try_from(version).unwrap();
    document.encrypt(&state).unwrap();
    // Metadata may be left plain, for the sake of search engines.
    let mut metadata = Stream::new(dictionary! { "Type" => "Metadata" }, vec![b' '; 500]);
    metadata.compress().unwrap();
    document.add_object(metadata);
    let dir = TestDir::new().with("locked.pdf", bytes(document));
    let review = Review::of(&dir, &["check", "locked.pdf"], 0);
    assert_eq!(review.0.get_page_content(review.page(1)), contents);
    assert_eq!(review.comments(1).len(), 3);
}

#[test]
fn a_page_that_cannot_be_copied_is_redrawn_and_the_listing_says_so() {
    let (mut document, page) = shaft();
    let nested = (0..80).fold(Object::Null, |inner, _| Object::Array(vec![inner]));
    document
        .get_dictionary_mut(page)
        .unwrap()
        .set("Deep", nested);
    let dir = TestDir::new().with("deep.pdf", bytes(document));
    let review = Review::of(&dir, &["check", "deep.pdf"], 0);
    assert_eq!(review.comments(1).len(), 3);
    review.lists(1, &["Redrawn by drawcheck", "deep.pdf could not be copied"]);
}

#[test]
fn the_layers_that_each_of_two_files_hides_stay_hidden() {
    let with_layer = |name: &str, is_listed: bool| {
        let (mut document, _) = shaft();
        let layer = dictionary! { "Type" => "OCG", "Name" => Object::string_literal(name) };
        let layers = vec![Object::from(document.add_object(layer))];
        let settings = if is_listed {
            dictionary! { "OFF" => layers.clone() }
        } else {
            dictionary! { "BaseState" => "OFF" }
        };
        let all = dictionary! { "OCGs" => layers, "D" => document.add_object(settings) };
        document.catalog_mut().unwrap().set("OCProperties", all);
        bytes(document)
    };
    let dir = TestDir::new()
        .with("a.pdf", with_layer("draft", true))
        .with("b.pdf", with_layer("prices", false));
    let Review(file) = Review::of(&dir, &["check", "a.pdf", "b.pdf"], 0);
    let layers = file.get_dict_in_dict(file.catalog().unwrap(), b"OCProperties");
    let settings = file.get_dict_in_dict(layers.unwrap(), b"D").unwrap();
    let name = |layer: &Object| {
        let layer = file.get_dictionary(layer.as_reference().unwrap()).unwrap();
        decode_text_string(layer.get(b"Name").unwrap()).unwrap()
    };
    let hidden = settings.get(b"OFF").unwrap().as_array().unwrap();
    assert_eq!(Vec::from_iter(hidden.iter().map(name)), ["draft", "prices"]);
    assert!(!settings.has(b"BaseState"));
}

#[test]
fn a_finding_on_a_specs_feature_marks_the_surface_that_it_refers_to() {
    let spec = "[drawing]\nimport = \"output_shaft.pdf\"\n\
                [surface.bore]\nsize = \"Ø30 H7\"\nroughness = \"Ra 6.3\"\n\
                [press_fit.hub]\nshaft = \"d30_s6\"\nhole = \"bore\"\ntorque = \"90 N*m\"\n";
    let dir = TestDir::new()
        .with_example("output_shaft.pdf")
        .with("hub.toml", spec);
    let review = Review::of(&dir, &["check", "hub.toml"], 1);
    let comments = review.comments(1);
    let is_marked = |rule: &str, callout: Point| {
        let mut about = comments.iter().filter(|it| it.text.contains(rule));
        // Only a callout's first mark has a ring round it. The others end at that ring.
        about.any(|it| it.bounds.inflate(30.0, 30.0).contains(in_points(callout)))
    };
    assert!(
        is_marked("fits/shaft-roughness", ROUGHNESS),
        "{comments:#?}"
    );
    assert!(is_marked("fits/hole-roughness", SEAT), "{comments:#?}");
    assert!(is_marked("fits/min-interference", SEAT), "{comments:#?}");
}

#[test]
fn several_drawings_share_one_file_and_give_the_same_bytes() {
    let dir = project()
        .with_example("output_shaft.pdf")
        .with_example("shaft.dxf")
        .with_example("hub.toml");
    let arguments = [&check_all()[..], &["hub.toml", "output_shaft.pdf"]].concat();
    let review = Review::of(&dir, &arguments, 2);
    let again = dir
        .command(&[&arguments[..], &["--format", "pdf", "--jobs", "1"]].concat())
        .output();
    assert!(again.unwrap().stdout == fs::read(dir.path("review.pdf")).unwrap());

    let redrawn = squeezed(&review.0.extract_text(&[1]).unwrap());
    assert!(
        redrawn.contains("shaft.dxf") && redrawn.contains('⏥'),
        "{redrawn}"
    );
    let is_flatness = |it: &Comment| it.text.contains("takes no datum");
    assert!(review.comments(1).iter().any(is_flatness));
    assert_eq!(review.comments(2).len(), 3);
    assert!(review.comments(3).is_empty());
    review.lists(
        3,
        &[
            "NOT CHECKED IN FULL",
            "Files that could not be checked",
            "FAIL the plate is too thin",
            "carries no load; by design office",
            "UNREAD Ra smooth U1",
            "no rule applies to this drawing",
            "OUT OF RANGE",
            "shop (own)",
        ],
    );
}

/// The example with some of its text replaced, as `changed.pdf`.
fn with_changed_shaft(old: &str, new: &str) -> TestDir {
    let (mut document, page) = shaft();
    let contents = String::from_utf8(document.get_page_content(page)).unwrap();
    let contents = contents.replace(old, new).into_bytes();
    document.change_page_content(page, contents).unwrap();
    TestDir::new().with("changed.pdf", bytes(document))
}

#[test]
fn a_rule_that_is_reported_once_is_marked_once() {
    let dir = with_changed_shaft("ISO 2768-m", "apply");
    let mut comments = Review::of(&dir, &["check", "changed.pdf"], 0).comments(1);
    comments.retain(|it| it.text.contains("iso2768/size-toleranced"));
    // Ø45, 50 and 170 have no tolerance.
    assert_eq!(comments.len(), 1, "{comments:?}");
    assert!(comments[0].text.contains("Also: 2 more"), "{comments:?}");
}

#[test]
fn the_listing_names_the_rules_that_a_project_turns_off() {
    let dir = TestDir::new().with_example("output_shaft.pdf").with(
        "drawcheck.toml",
        "[severity]\n\"fits/drawn-roughness\" = \"off\"\n",
    );
    let review = Review::of(&dir, &["check", "output_shaft.pdf"], 0);
    assert_eq!(review.comments(1).len(), 1);
    review.lists(
        2,
        &[
            "drawcheck.toml turns 1 rule off",
            "fits/drawn-roughness is off",
        ],
    );
}

#[test]
fn an_unread_callout_is_marked() {
    let dir = with_changed_shaft("30 s6", "30 q6");
    let comments = Review::of(&dir, &["check", "changed.pdf"], 3).comments(1);
    let unread = comments.last().unwrap();
    assert!(unread.text.starts_with("U1 UNREAD: Ø30 q6"), "{unread:?}");
    assert!(is_at(unread, in_points(SEAT)), "{unread:?}");
}

#[test]
fn any_text_stays_text_and_what_cannot_be_printed_is_owned_up_to() {
    let title = "Вал Άξονας Ø⌖⌭⌯⏥↗⌰∥⊥Ⓜµ≤ ) Tj (";
    let spec = format!("[drawing]\ntitle = \"{title} ก\"\n[surface.a]\nsize = \"Ø30 h7\"\n");
    let dir = TestDir::new().with("part.toml", spec);
    let review = Review::of(&dir, &["check", "part.toml"], 0);
    assert_eq!(review.0.get_pages().len(), 1);
    review.lists(1, &[title, "a letter that this report cannot print"]);
}

#[test]
fn neither_a_drawing_is_overwritten_nor_its_report_checked() {
    let dir = TestDir::new()
        .with_example("output_shaft.pdf")
        .with("part.toml", "[drawing]\nimport = \"output_shaft.pdf\"\n");
    let before = dir.read("output_shaft.pdf");
    dir.run(&["check", "part.toml", "--output", "output_shaft.pdf"])
        .exits(2)
        .says("is one of the inputs");
    assert_eq!(dir.read("output_shaft.pdf"), before);

    Review::of(&dir, &["check", "part.toml"], 0);
    dir.run(&["check", "review.pdf"])
        .exits(2)
        .says("it is a report by drawcheck");
    dir.run(&["check", "."])
        .exits(0)
        .says("so it is not checked");
}
