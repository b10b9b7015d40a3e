use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use lcdproof_yaml::{Document, Number, Path, Problems, Source};
use rstest::rstest;
use serde::Deserialize;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Sheet {
    items: Vec<Item>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
struct Item {
    name: String,
    #[serde(default)]
    bytes: Vec<Number<u8>>,
}

fn load(bytes: &[u8]) -> Result<Sheet, Problems> {
    let source = Source::decode("a.yaml".into(), bytes)?;
    let mut document = Document::parse(&source)?;
    let sheet: Option<Sheet> = document.read();
    for (index, item) in sheet.iter().flat_map(|sheet| &sheet.items).enumerate() {
        if item.name == "taken" {
            document
                .report(&Path::root().key("items").index(index).key("name"), "that name is taken");
        }
    }
    document.finish(sheet)
}

fn headlines(text: impl AsRef<[u8]>) -> Vec<String> {
    let problems = load(text.as_ref()).unwrap_err().0;
    problems.iter().map(|problem| problem.to_string().lines().next().unwrap().to_owned()).collect()
}

const CLEAN: &str = "format: 1\nitems:\n  - name: µ\n    bytes: [63, 63, 63]\n";

#[test]
fn every_problem_comes_in_one_pass_with_its_place() {
    let text = "\
format: 1
items:
  - nmae: first
  - name: second
    bytes: [1, 256, 2, oops]
    colour: red
  - bytes: []
  - name: taken
";
    assert_eq!(
        headlines(text),
        [
            "a.yaml:3:5: unknown key `nmae`; did you mean `name`?",
            "a.yaml:5:16: 256 (0x100) does not fit in 8 bits",
            "a.yaml:5:24: `oops` is not a number such as 63, 0x3F, 3Fh or 0b111111",
            "a.yaml:6:5: unknown key `colour`; expected name, bytes",
            "a.yaml:7:5: missing key `name`",
            "a.yaml:8:5: that name is taken",
        ]
    );
}

#[rstest]
#[case::marked([b"\xEF\xBB\xBF", CLEAN.as_bytes()].concat())]
#[case::utf16(format!("\u{feff}{CLEAN}").encode_utf16().flat_map(u16::to_le_bytes).collect())]
#[case::utf16_unmarked(CLEAN.encode_utf16().flat_map(u16::to_be_bytes).collect())]
#[case::windows_1252(b"format: 1 # 25 \xB0C\nitems: [{name: \xB5, bytes: [63, 63, 63]}]".into())]
#[case::gbk_comment([b"# \xC4\xE3\xBA\xC3\n", &in_code_page(WINDOWS_1252, CLEAN)[..]].concat())]
#[case::crlf(CLEAN.replace('\n', "\r\n").into_bytes())]
#[case::capitals(CLEAN.replace("items", "Items").replace("format", "FORMAT").into_bytes())]
#[case::radixes(CLEAN.replace("63, 63, 63", "0X3F, 3Fh, 0b11_1111").into_bytes())]
#[case::merged(CLEAN.replace("name: µ", "<<: { name: µ }").into_bytes())]
#[case::merged_list(CLEAN.replace("name: µ", "<<: [{ name: µ }, { name: b }]").into_bytes())]
fn a_file_as_people_save_it_reads_as_a_clean_one(#[case] bytes: Vec<u8>) {
    assert_eq!(
        load(&bytes),
        Ok(Sheet { items: vec![Item { name: "µ".into(), bytes: vec![Number(63); 3] }] })
    );
}

#[rstest]
#[case(b"", "a.yaml:1:1: expected keys, starting with `format: 1`")]
#[case(b"items: []", "a.yaml:1:1: missing key `format`")]
#[case(b"format: 2\nitems: []", "a.yaml:1:1: this lcdproof reads format 1, not 2")]
#[case(b"format: 1\nitems: []\nItems: []", "a.yaml:3:1: the key `items` is given twice")]
#[case(b"format: 1\nitems:\n\t- name: a", "not tabs")]
#[case(b"format: 1\nitems:\n  - name: \x81s", "a.yaml:3:11: this is not UTF-8 text")]
#[case(b"\xEF\xBB\xBFformat: 1\nitems:\n  - name: \xB5s", "a.yaml:3:11: this is not UTF-8 text")]
#[case(b"format: 1\nitems:\n  - name: \xC2\xB0C \xB5s", "a.yaml:3:11: this is not UTF-8 text")]
#[case(b"format: 1\nitems: [{ name: a, bytes: [010] }]", "`010` is not a number")]
#[case(b"format: 1\nitems: [3]", "a.yaml:2:9: found integer `3`, expected keys")]
#[case(b"format: 1\nitems: [{ name: 12864 }]", "expected text; put it in quotes")]
#[case(b"format: 1\nitems: one", "expected a list; put it in [ ]")]
fn a_bad_file_names_the_place_and_the_cause(#[case] text: &[u8], #[case] message: &str) {
    let headlines = headlines(text);
    assert!(headlines.len() == 1 && headlines[0].contains(message), "{headlines:?}");
}

fn in_code_page(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    let (bytes, _, is_lossy) = encoding.encode(text);
    assert!(!is_lossy);
    bytes.into()
}

#[rstest]
#[case("Größe ±0.5 mm at 25 °C")]
#[case("“Ação” – à 72 µs…")]
#[case("I²C, Ø 3 × 2 €")]
fn western_text_in_windows_1252_is_read_as_written(#[case] name: &str) {
    let sheet = load(&in_code_page(WINDOWS_1252, &CLEAN.replace('µ', name))).unwrap();
    assert_eq!(sheet.items[0].name, name);
}

#[rstest]
#[case(GBK, "你好")]
#[case(GBK, "北")]
#[case(GBK, "LCD显示")]
#[case(BIG5, "你好")]
#[case(SHIFT_JIS, "表示テスト")]
#[case(EUC_KR, "화면")]
#[case(WINDOWS_1251, "Да")]
fn a_value_in_another_code_page_is_refused(
    #[case] encoding: &'static Encoding,
    #[case] name: &str,
) {
    let headlines = headlines(in_code_page(encoding, &CLEAN.replace('µ', name)));
    assert!(headlines[0].starts_with("a.yaml:3:11: this is not UTF-8 text"), "{headlines:?}");
}

#[rstest]
fn an_error_quotes_the_users_text_as_it_is(
    #[values("init-sequence", "found null", "missing field `x`", "expected struct A", "a\\b")]
    text: &str,
) {
    assert_eq!(
        headlines(format!("format: 1\nitems: '{text}'")),
        [format!("a.yaml:2:1: found string \"{text}\", expected a list; put it in [ ]")]
    );
    assert_eq!(
        headlines(format!("format: 1\nitems: [{{ name: a, '{text}': 1 }}]")),
        [format!("a.yaml:2:20: unknown key `{}`; expected name, bytes", text.to_lowercase())]
    );
}

#[test]
fn a_path_is_found_through_aliases_and_in_any_letter_case() {
    let source = Source::new("a.yaml", "a: &x\n  - µ\n  - { µ: 1, Key: [2, 3] }\nb: *x\n");
    let item = Path::root().key("b").index(1);
    assert_eq!(source.locate(&Path::root().key("b")), Some((4, 1)));
    assert_eq!(source.locate(&item), Some((3, 5)));
    assert_eq!(source.locate(&item.key("key")), Some((3, 13)));
    assert_eq!(source.locate(&item.key("key").index(1)), Some((3, 22)));
    assert_eq!(source.locate(&item.key("absent").index(4)), Some((3, 5)));
}

#[test]
fn bombs_are_refused() {
    assert!(headlines(format!("format: 1\nitems: {}", "[".repeat(1 << 20)))[0].contains("nested"));
    let text = format!(
        "format: 1\na: &a {}\nb: &b [{}]\nc: [{}]",
        "x".repeat(1 << 16),
        "*a,".repeat(99),
        "*b,".repeat(99)
    );
    assert!(headlines(text)[0].contains("aliases expand"));
}

#[rstest]
fn brackets_in_strings_and_comments_hide_no_nesting(
    #[values("[\"\\\"]\",", "['it''s]',", "[ # ]\n")] level: &str,
) {
    let text = format!("format: 1\nitems: {}", level.repeat(100_000));
    assert!(headlines(text)[0].contains("nested more than 100 deep"));
}

#[test]
fn a_problem_that_aliases_repeat_is_not_looked_up_for_ever() {
    let text = format!("format: 1\nitems: [&a {{ name: taken }}{}]", ",*a".repeat(50_000));
    let headlines = headlines(text);
    assert!(headlines.len() == 2 && headlines[1].contains("there may be more"), "{headlines:?}");
}

#[test]
fn a_file_over_the_size_limit_is_refused() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("oversized.yaml");
    std::fs::write(&path, " ".repeat((4 << 20) + 1)).unwrap();
    let problem = Source::read(&path).unwrap_err().to_string();
    assert!(problem.ends_with("oversized.yaml: it is larger than the limit of 4 MiB"), "{problem}");
}
