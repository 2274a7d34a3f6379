//! Weights and points.

use num_rational::BigRational;
use num_traits::ToPrimitive;
use pathsum::Limits;
use pathsum::io::{Layout, Points, ReadError, read_number, read_weights, read_weights_with};

use crate::noted::said;
use crate::{assert_refused, number};

fn weights(text: &str) -> Result<String, ReadError> {
    let pairs = read_weights(text, ["x", "on time"], &Limits::default())?;
    Ok(pairs.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" "))
}

/// The points for `x` and `y`, which must come out the same whether exact or rounded.
fn points(text: &str) -> Result<String, ReadError> {
    let open = || Points::new(text.as_bytes(), ["x", "y"], &Limits::default());
    let (mut exact, mut rounded) = (open()?, open()?);
    let width = exact.variables().len();
    let (mut fractions, mut floats) = (vec![BigRational::default(); width], vec![0.0; width]);
    let mut read = Vec::new();
    loop {
        let outcome = exact.read_exact(&mut fractions);
        assert_eq!(rounded.read_f64(&mut floats), outcome);
        if !outcome? {
            return Ok(read.join(" "));
        }
        assert_eq!(
            fractions.iter().map(|value| value.to_f64().unwrap()).collect::<Vec<_>>(),
            floats
        );
        read.push(fractions.iter().map(BigRational::to_string).collect::<Vec<_>>().join(","));
    }
}

#[test]
fn numbers_are_exact() {
    let cases = [
        ("-0.1", "-1/10"),
        ("−6/4", "-3/2"),
        ("1e-2", "1/100"),
        ("2^64 - 1", "18446744073709551615"),
        ("TRUE", "1"),
        ("1,234,567.5", "2469135/2"),
    ];
    for (text, value) in cases {
        assert_eq!(read_number(text, &Limits::default()), Ok(number(value)));
    }
    for text in ["", "1/0", "1.2.3", "12,34,5", "2024-01-02", "nan", "x^2", "--1"] {
        assert!(read_number(text, &Limits::default()).is_err(), "{text}");
    }
}

#[test]
fn every_layout_gives_the_same_weights() {
    let layouts = [
        "x = 0.1\n\n# the other\n\"on time\" = -3 # days\n",
        "Weights for March\non the left\nx=0,1\non time=-3;\nx = 1/10",
        "x=1/10, \"on time\"=-3",
        "x,0.1\non time,-3",
        "x 0,1\n\"on time\" -3",
        "Weights, 2024\n\nVALUE;Unit;Name\n0,1;kg;x\n-3;d;on time\n",
        "Größe\tWert\nx\t1e-1\non time\t-3\n",
        "Title\nX,On Time\n0.1,-3\n",
        "\"name\",\"value\"\n\"x\",\"0.1\"\n\"on time\",\"-3\"",
        "// March\n{\"x\": 0.1, // days\n\"on time\": -3,}",
        r#"{"x": 0.1, "on\u0020time": "-3"}"#,
        "{'x': 0.1, 'on time': -3}",
        "k,w\nx,0.1\non time,-3",
        ",param,value\n0,x,0.1\n1,on time,-3",
        "\"\",\"x\"\n\"x\",0.1\n\"on time\",-3",
        ",0\nx,0.1\non time,-3",
        ",x,on time\n0,0.1,-3",
        "# x,on time\n1.0e-01,-3.0e+00",
        r#"{"name":{"0":"x","1":"on time"},"value":{"0":0.1,"1":-3}}"#,
        r#"{"x":{"0":0.1},"on time":{"0":-3}}"#,
        r#"{"weights": [["x", "1/10"], ["on time", -3]]}"#,
        r#"[{"name": "x", "value": 0.1}, {"name": "on time", "value": -3}]"#,
    ];
    for text in layouts {
        assert_eq!(weights(text).as_deref(), Ok("x=1/10 on time=-3"), "{text}");
    }
    assert_eq!(
        weights(r#"{"x": 123456789012345678901234567890}"#).unwrap(),
        "x=123456789012345678901234567890"
    );
}

#[test]
fn the_variables_show_the_layout() {
    let cases = [
        ("width,length\n2,3", ["width", "length"]),
        ("name,value\n2,3", ["name", "value"]),
        ("name,value\nname,2\nvalue,3", ["name", "value"]),
        ("\"\",\"x\"\n\"a\",2\n\"b\",3", ["a", "b"]),
    ];
    for (text, names) in cases {
        let read = read_weights_with(text, names, &Layout::new(), &Limits::default()).unwrap();
        let expected = [(names[0].to_owned(), number("2")), (names[1].to_owned(), number("3"))];
        assert_eq!((said(&read).as_str(), &read.value[..]), ("", &expected[..]), "{text}");
    }
}

#[test]
fn one_file_has_one_decimal_mark() {
    let text = "name;value\nx;1.250\ny;2.500.000";
    let read = read_weights_with(text, ["x"], &Layout::new(), &Limits::default()).unwrap();
    assert_eq!(read.value[0].1, number("1250"));
    assert!(said(&read).contains("--decimal-mark"));

    let long = format!("x;y\n{}2.500.000;1\n", "1.250;1\n".repeat(10_000));
    assert!(points(&long).unwrap().starts_with("1250,1 1250,1 "));
    let mut table = Points::new(long.as_bytes(), ["x"], &Limits::default()).unwrap();
    table.read_f64(&mut [0.0]).unwrap();
    assert!(table.notes()[0].message().contains("`2.500.000`"));
}

#[test]
fn doubtful_weights_are_refused() {
    let cases = [
        ("x = 1\nx = 2", "another value", (2, 1)),
        ("{\"x\": 1,\n \"x\": 2}", "another value", (2, 2)),
        ("x = 1\ny 2", "not an assignment", (2, 1)),
        ("x = 1\ny =", "missing", (2, 4)),
        ("x1,oops\nx2,2", "not a number", (1, 4)),
        ("x,1\ny,0,5", "one value for each name", (2, 1)),
        ("x = 1,234", "decimals or thousands", (1, 5)),
        ("{\"x\": null}", "not a number", (1, 7)),
        ("{\"x\": 1 \"y\": 2}", "`,` or `}`", (1, 9)),
        ("{\"x\": 1, \"y\": [2]}", "single value", (1, 15)),
    ];
    for (text, cause, place) in cases {
        assert_refused(weights(text), cause, place);
    }
    assert!(weights(&"[".repeat(100_000)).is_err());
}

#[test]
fn every_layout_gives_the_same_points() {
    let layouts = [
        "x,y\n0.5,2\n-3,0.125\n",
        "Values of x\n\n Y , id, X \n2,\"a,b\",1/2\n\n# a remark\n 0.125 ,,-3",
        "x;y\n0,5;2\nx;y\n-3;0,125\n",
        "x\ty\tnote\n5e-1\t2\tfirst\n-3\t.125\n",
        "x y\n0.5  2\n-3 1/8\n",
        r#"[{"x": 0.5, "y": 2, "id": "a"}, {"y": "1/8", "x": -3}]"#,
        "{\"x\": 0.5, \"y\": 2}\n{\"x\": -3, \"y\": 0.125}\n",
        r#"{"points": {"y": [2, 0.125], "x": [0.5, -3]}}"#,
        "x = 0.5\ny = 2\n\nx = -3, y = 1/8",
        r#"{"x":{"0":0.5,"1":-3},"y":{"0":2,"1":0.125}}"#,
        r#"{"columns":["x","y"],"index":[0,1],"data":[[0.5,2],[-3,0.125]]}"#,
        "[{'x': 0.5, 'y': '2'}, {'x': -3, 'y': 0.125}]",
        "# x,y\n5.0e-01 2.0e+00\n-3.0e+00 1.25e-01\n",
        "# x,y\n0.5,2\n-3,0.125\n",
        "id,x,y\n# 1,0.5,2\n2,-3,0.125\n",
        "\"x\" \"y\"\n\"1\" 0.5 2\n\"2\" -3 0.125\n",
        "| x | y |\n|---|---|\n| 0.5 | 2 |\n| -3 | 0.125 |\n",
    ];
    for text in layouts {
        assert_eq!(points(text).as_deref(), Ok("1/2,2 -3,1/8"), "{text}");
    }
    assert_eq!(points("x\n0,5\n2\n").unwrap(), "1/2 2");
    assert_eq!(points("X,x,y\n1,2,3\n").unwrap(), "2,3");
    assert_eq!(points("x,y\n").unwrap(), "");
}

#[test]
fn doubtful_points_are_refused() {
    let cases = [
        ("1,2\n3,4\n", "no column", (1, 1)),
        ("x,y,x\n1,2,3\n", "already has a column", (1, 5)),
        ("x,y\n1,2\n1,5,2\n", "more cells", (3, 5)),
        ("x,y\n1,2\n3\n", "no value for `y`", (3, 1)),
        ("x,y\n,2\n", "missing", (2, 1)),
        ("x\n1.0\n\"\"\n3.0\n", "row is empty", (3, 1)),
        ("x\n1.0\n\n3.0\n", "row is empty", (3, 1)),
        ("x\n\n2.0\n3.0\n", "row is empty", (2, 1)),
        ("x,y\n1,2\n,\n3,4\n", "row is empty", (3, 1)),
        ("x y\n1 2\n#N/A 3\n", "not a number", (3, 1)),
        ("x,y\n1,\"2\n", "never closed", (2, 3)),
        ("[{\"x\": 1, \"y\": 2},\n {\"x\": 1}]", "no value for `y`", (2, 3)),
    ];
    for (text, cause, place) in cases {
        assert_refused(points(text), cause, place);
    }
}

#[test]
fn an_endless_table_is_read_as_it_comes() {
    struct Ones;
    impl std::io::Read for Ones {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            (&b"1\n"[..]).read(buffer)
        }
    }
    let limits = Limits::default().with(pathsum::Limit::FileBytes, 100_000);
    let mut points = Points::new(std::io::Read::chain(&b"x\n"[..], Ones), ["x"], &limits).unwrap();
    assert!((0..200_000).all(|_| points.read_f64(&mut [0.0]).unwrap()));
    assert_eq!(points.line(), 200_001);
}
