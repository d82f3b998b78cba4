use std::io::{BufRead, BufReader, Cursor, Write};
use std::net::TcpListener;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::{fs, thread};

use proptest::test_runner::{Config, RngSeed};
use tempfile::TempDir;
use vicus_config::Settings;
use vicus_importer::{Event, Import, ReadOptions, Result, Summary};
use vicus_index::{Embedded, Filter, Index};
use vicus_schema::Record;

pub(crate) struct Scratch {
    folder: TempDir,
    pub(crate) index: Embedded,
    pub(crate) settings: Settings,
    /// Those of the last import, a line each.
    pub(crate) warnings: String,
}

impl Scratch {
    pub(crate) fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let index = Embedded::new(folder.path().join(".index"));
        Self { folder, index, settings: Settings::default(), warnings: String::new() }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    pub(crate) fn run(&mut self, import: &Import) -> Result<Summary> {
        self.warnings.clear();
        import.run(&self.settings, &self.index, &mut |event| {
            if let Event::Warning(warning) = event {
                self.warnings += &format!("{warning}\n");
            }
        })
    }

    pub(crate) fn import(&mut self, name: &str, content: impl AsRef<[u8]>) -> Result<Summary> {
        self.run(&Import { paths: vec![self.write(name, content)], ..Import::default() })
    }

    /// In order of gid.
    pub(crate) fn records(&self) -> Vec<Record> {
        let mut records = Vec::new();
        let mut keep = |record| {
            records.push(record);
            ControlFlow::Continue(())
        };
        self.index.reader().unwrap().scan(&Filter::default(), &mut keep).unwrap();
        records.sort_by_key(Record::gid);
        records
    }

    #[track_caller]
    pub(crate) fn get(&self, gid: &str) -> Record {
        let found = self.index.reader().unwrap().get(&[gid.parse().unwrap()]).unwrap().pop();
        found.unwrap_or_else(|| panic!("no {gid} among {:?}", self.gids()))
    }

    pub(crate) fn gids(&self) -> Vec<String> {
        self.records().iter().map(|record| record.gid().to_string()).collect()
    }
}

/// A file's records in order, and the warnings, with no index.
pub(crate) fn try_read(content: impl AsRef<[u8]>, read: ReadOptions) -> Result<(Vec<Record>, String)> {
    let scratch = Scratch::new();
    let import = Import { paths: vec![scratch.write("file", content)], read, ..Import::default() };
    let (mut records, mut warnings) = (Vec::new(), String::new());
    import.dry_run(&scratch.settings, &mut |event| match event {
        Event::Record(record) => records.push(record.clone()),
        Event::Warning(warning) => warnings += &format!("{warning}\n"),
        _ => {}
    })?;
    Ok((records, warnings))
}

#[track_caller]
pub(crate) fn read(content: impl AsRef<[u8]>) -> Vec<Record> {
    try_read(content, ReadOptions::default()).unwrap().0
}

#[track_caller]
pub(crate) fn warnings(content: impl AsRef<[u8]>) -> String {
    try_read(content, ReadOptions::default()).unwrap().1
}

#[track_caller]
pub(crate) fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}

/// Such as `country:Finland locality:Espoo`.
pub(crate) fn parents(record: &Record) -> String {
    let named = record.parents.iter().map(|parent| format!("{}:{}", parent.placetype.name(), parent.name));
    named.collect::<Vec<_>>().join(" ")
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

pub(crate) fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook of named sheets. A cell such as `01067` is stored as Excel stores it: a number with a format.
pub(crate) fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let cell = |text: &str| match text.parse::<f64>() {
        Ok(number) if text.len() == 5 && text.starts_with('0') => format!(r#"<c s="1"><v>{number}</v></c>"#),
        Ok(number) => format!("<c><v>{number}</v></c>"),
        Err(_) => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let (mut files, mut listed, mut linked) = (Vec::new(), String::new(), String::new());
    for (id, (name, rows)) in (1..).zip(sheets) {
        let rows =
            rows.lines().map(|row| format!("<row>{}</row>", row.split('|').map(cell).collect::<String>()));
        let sheet = format!("<worksheet><sheetData>{}</sheetData></worksheet>", rows.collect::<String>());
        files.push((format!("xl/worksheets/{id}.xml"), sheet));
        listed += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#);
        linked += &format!(
            r#"<Relationship Id="r{id}" Type="{RELATIONS}/worksheet" Target="worksheets/{id}.xml"/>"#
        );
    }
    let root =
        format!(r#"<Relationship Id="r" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#);
    let styles = r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164" applyNumberFormat="1"/></cellXfs></styleSheet>"#;
    files.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{listed}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{linked}</Relationships>")),
        ("xl/styles.xml".into(), styles.into()),
    ]);
    zip(&files.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect::<Vec<_>>())
}

/// Serves on loopback for the rest of the run, and returns the address. `answer` turns a path into a whole reply.
pub(crate) fn serve(mut answer: impl FnMut(&str) -> Vec<u8> + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut client in listener.incoming().flatten() {
            let lines = BufReader::new(&client).lines().map_while(Result::ok);
            let request: String = lines.take_while(|line| !line.is_empty()).collect();
            let _ = client.write_all(&answer(request.split(' ').nth(1).unwrap_or_default()));
        }
    });
    address
}

pub(crate) fn reply(status: &str, body: &str) -> Vec<u8> {
    format!("HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len()).into()
}
