//! Points and values in `.npy` files. The files are put together here as NumPy's manual lays them out.

use pathsum::Limits;
use pathsum::io::{ArrayPoints, Layout, ReadError};

fn array(version: u8, dictionary: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let length = (dictionary.len() as u32 + 1).to_le_bytes();
    let length = &length[..if version == 1 { 2 } else { 4 }];
    let header = [b"\x93NUMPY", &[version, 0][..], length, dictionary.as_bytes(), b"\n"].concat();
    header.into_iter().chain(data).collect()
}

fn described(kind: &str, order: &str, shape: &str, data: impl IntoIterator<Item = u8>) -> Vec<u8> {
    array(1, &format!("{{'descr': {kind}, 'fortran_order': {order}, 'shape': {shape}, }}  "), data)
}

fn doubles(shape: &str, values: &[f64]) -> Vec<u8> {
    described("'<f8'", "False", shape, values.iter().flat_map(|value| value.to_le_bytes()))
}

/// The exact values of `x2` and `x10`, point by point.
fn read(file: &[u8]) -> Result<String, ReadError> {
    let mut points = ArrayPoints::new(file, ["x10", "x2"], [], &Layout::new(), &Limits::default())?;
    let (mut point, mut all) = (vec![Default::default(); points.variables().len()], Vec::new());
    while points.read_exact(&mut point)? {
        all.extend(point.iter().rev().map(ToString::to_string));
    }
    Ok(all.join(" "))
}

#[test]
fn every_type_order_and_version_is_read() {
    let fields = "[('x10', '>i2'), ('name', '<U1'), ('', '|V1'), (\"X2\", '|u1')]";
    let reordered = "{\"shape\":(1,2),\"fortran_order\":False,\"descr\":\"|i1\"}";
    let cases = [
        (doubles("(2, 2)", &[0.5, -2.0, 3.0, 4.0]), "1/2 -2 3 4"),
        (described("'|i1'", "True", "(3, 2)", [1, 2, 3, 4, 5, 255]), "1 4 2 5 3 -1"),
        (
            described("'>f4'", "False", "(1, 2)", [0.25f32, -8.0].map(f32::to_be_bytes).concat()),
            "1/4 -8",
        ),
        (
            described("'<u8'", "False", "(1, 2)", [255; 16]),
            "18446744073709551615 18446744073709551615",
        ),
        (
            described("'<i4'", "False", "(1, 2)", [-70_000i32, 9].map(i32::to_le_bytes).concat()),
            "-70000 9",
        ),
        (described("'|b1'", "False", "(1, 2)", [1, 0]), "1 0"),
        (described(fields, "False", "(1,)", [255, 254, 65, 0, 0, 0, 9, 200]), "200 -2"),
        (doubles("(0, 2)", &[]), ""),
        (array(2, reordered, [7, 8]), "7 8"),
        (array(3, reordered, [7, 8]), "7 8"),
    ];
    for (file, expected) in cases {
        assert_eq!(read(&file).unwrap(), expected);
    }
}

#[test]
fn what_is_no_table_of_numbers_is_refused_with_its_cause() {
    let cases = [
        (doubles("(2, 2)", &[1.0; 3]), "ends after 1 of its 2 points"),
        (doubles("(1, 2)", &[1.0; 3]), "goes on after the array"),
        (doubles("(2, 3)", &[1.0; 6]), "transposed"),
        (doubles("(4,)", &[1.0; 4]), "1 column(s) for 2 variable(s)"),
        (doubles("(1, 2, 1)", &[1.0; 2]), "is no table"),
        (doubles("(99999999999, 0)", &[]), "is no table"),
        (doubles("(1, 2)", &[1.0, f64::NAN]), "`x10` is not finite at point 1"),
        (described("'<f8'", "True", "(18446744073709551615, 2)", []), "bytes in a file"),
        (described("'<c16'", "False", "(1, 2)", [0; 32]), "the type `c16`"),
        (described("'|O'", "False", "(1, 2)", []), "the type `|O`"),
        (described("[('x2', '<f8', (3,))]", "False", "(1,)", []), "more than one value"),
        (b"PK\x03\x04 and so on".to_vec(), "savez"),
    ];
    for (file, cause) in cases {
        let error = read(&file).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn no_part_of_a_file_passes_for_the_whole_and_no_changed_byte_panics() {
    let file = doubles("(2, 2)", &[0.5, -2.0, 3.0, 4.0]);
    for at in 0..file.len() {
        assert!(read(&file[..at]).is_err());
        for byte in *b"0'(\xff" {
            let _either = read(&[&file[..at], &[byte], &file[at + 1..]].concat());
        }
    }
}

#[cfg(feature = "cli")]
#[test]
fn eval_reads_and_writes_arrays() {
    let folder = tempfile::tempdir().unwrap();
    let [points, values] =
        ["p.npy", "v.npy"].map(|it| folder.path().join(it).display().to_string());
    std::fs::write(&points, doubles("(2, 2)", &[0.5, 2.0, 3.0, 4.0])).unwrap();
    let eval = |arguments: &str, stdin| {
        let arguments = arguments.split(' ').map(|it| match it {
            "POINTS" => &points,
            "VALUES" => &values,
            other => other,
        });
        crate::pathsum(&Vec::from_iter(["eval"].into_iter().chain(arguments)), stdin)
    };
    let run = eval("y/x --points POINTS", "");
    assert!(run.stdout == "4\n1.3333333333333333\n" && run.stderr.contains("`x`, `y`"));
    let run = eval("y/x --points POINTS --columns y,x -d exact", "");
    assert_eq!((&*run.stdout, &*run.stderr), ("1/4\n3/4\n", ""));
    assert_eq!(eval("a*y+x a=10 --points POINTS", "").stdout, "20.5\n43\n");

    let cases: [(_, _, _, &[f64]); 5] = [
        ("s=x+y;d=x-y --points POINTS", "", "(2,2,)", &[2.5, -1.5, 7.0, -1.0]),
        ("x*x --points -", "x\n1\n2\n3\n", "(3,)", &[1.0, 4.0, 9.0]),
        ("[x,2*x] --points -", "x\n", "(0,2,)", &[]),
        ("[x,2*x] x=4", "", "(2,)", &[4.0, 8.0]),
        ("1/4", "", "()", &[0.25]),
    ];
    for (arguments, stdin, shape, expected) in cases {
        assert_eq!(eval(&format!("{arguments} -o VALUES"), stdin).code, 0);
        let file = std::fs::read(&values).unwrap();
        let (header, data) =
            file.split_at(10 + usize::from(u16::from_le_bytes([file[8], file[9]])));
        assert!(header.len() % 64 == 0 && String::from_utf8_lossy(header).contains(shape));
        assert_eq!(data, Vec::from_iter(expected.iter().flat_map(|value| value.to_le_bytes())));
    }
    let before = std::fs::read(&values).unwrap();
    for (arguments, cause) in [
        ("y/(x-3) --points POINTS", "point 2"),
        ("x*y --points POINTS -d exact", "for the domain f64"),
        ("1 --json", "neither JSON"),
    ] {
        let run = eval(&format!("{arguments} -o VALUES"), "");
        assert!(run.code == 2 && run.stderr.contains(cause), "{}", run.stderr);
        assert_eq!(std::fs::read(&values).unwrap(), before);
    }
}
