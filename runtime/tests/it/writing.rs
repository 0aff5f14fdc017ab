//! Writing afresh, splicing into the original, and saving.

use std::{fs, io};

use stepwright_runtime::{EditError, OwnedValue as V, Store, WriteError, write_atomically};

use crate::support::{SAMPLE, content, file, read, rewritten, string, written};

const EDITION_3: &str = "ISO-10303-21;
HEADER;
FILE_DESCRIPTION((''),'4;2');
FILE_NAME('','',(''),(''),'','','');
FILE_SCHEMA(('A','B'));
SECTION_LANGUAGE('one','ger');
ENDSEC;
ANCHOR;
<tip;'>=#1{weight:2};
ENDSEC;
REFERENCE;
#40=<other.stp#root>;
ENDSEC;
DATA('one',('A'));
#1=A(#40,@3);
ENDSEC;
DATA('two',('B'));
#2=B(#1);
ENDSEC;
END-ISO-10303-21;
SIGNATURE
AAAA
ENDSEC;
";

#[test]
fn values_are_spelt_as_the_standard_wants() {
    let store = read(r"#1 = a(1e0, -0.0, 1e21, 1.5e-7, .25, 'é\X\0A🙂''\\', .t.);");
    let expected = r"#1=A(1.,-0.,1.E21,1.5E-7,0.25,'\X2\00E9000A\X0\\X4\0001F642\X0\''\\',.T.);";
    assert_eq!(String::from_utf8(written(&store)).unwrap(), file(expected));
}

#[test]
fn edition_3_sections_are_kept() {
    let mut store = Store::from_bytes(EDITION_3.as_bytes()).unwrap();
    assert_eq!(store.remove(&[0, 1]), Err(EditError::Anchored(1)));
    store.insert(vec![("C".to_owned(), vec![])]).unwrap();
    let expected = EDITION_3
        .replace("B(#1);\n", "B(#1);\n#41=C();\n")
        .into_bytes();
    assert_eq!(written(&store), expected);
    assert_eq!(rewritten(&store, EDITION_3.as_bytes()), expected);
}

#[test]
fn rewriting_changes_only_what_was_edited() {
    let saved = |instances| format!("\u{FEFF}{}\0\0", file(instances).replace('\n', "\r\n"));
    let original =
        saved("#1 = a( 1.0 );\n/* why */\n#2 = b( 2.0 );\n#3 = c( 3.0,\n 'x' ); /* end */");
    let mut store = Store::from_bytes(original.as_bytes()).unwrap();
    assert_eq!(rewritten(&store, original.as_bytes()), original.as_bytes());

    store.remove(&[1]).unwrap();
    store.set(2, 1, string("y")).unwrap();
    store
        .insert(vec![("D".to_owned(), vec![V::Reference(1)])])
        .unwrap();
    store.header_mut().description.push("more".to_owned());
    let expected = saved("#1 = a( 1.0 );\n/* why */\n#3=C(3.,'y'); /* end */\n#4=D(#1);");
    assert_eq!(
        String::from_utf8(rewritten(&store, original.as_bytes())).unwrap(),
        expected.replace("'a test'", "'a test','more'")
    );
}

#[test]
fn rewriting_another_file_is_refused() {
    let store = read("#1=A(1);#2=A(2);");
    for other in ["#1=A(1);", "#1=A(1);#3=A(2);", "#1=A(1);#2=A(2);#3=A(3);"] {
        let outcome = store.rewrite(file(other).as_bytes(), io::sink());
        assert!(matches!(outcome, Err(WriteError::Changed)), "{other}");
    }
}

#[test]
fn a_full_output_is_an_error() {
    let (store, mut space) = (read(SAMPLE), [0; 50]);
    assert!(store.write(&mut space[..]).is_err());
    let outcome = store.rewrite(file(SAMPLE).as_bytes(), &mut space[..]);
    assert!(matches!(outcome, Err(WriteError::Io(_))));
}

#[test]
fn a_packed_file_is_rewritten_in_place() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part.stpZ");
    read(SAMPLE).save(&path).unwrap();
    let mut store = Store::open(&path).unwrap();
    store.set(0, 0, string("new")).unwrap();
    store.save_rewritten(&path, &path).unwrap();
    assert!(fs::read(&path).unwrap().starts_with(b"\x1F\x8B"));
    assert_eq!(content(&Store::open(&path).unwrap()), content(&store));
}

#[test]
fn a_failed_save_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("part.stp");
    fs::write(&path, "old").unwrap();
    let outcome = write_atomically(&path, |output| {
        output.write_all(&[b'x'; 100_000])?;
        Err(io::Error::from(io::ErrorKind::StorageFull))
    });
    assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::StorageFull);
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}
