//! `pathsum bench`. Only the shape of the report is tested, never a time.

use serde_json::Value;

use crate::{Run, pathsum};

fn bench(arguments: &str) -> Run {
    pathsum(&["bench"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>(), "")
}

fn rows(arguments: &str) -> Vec<Value> {
    let run = bench(&format!("{arguments} --json"));
    assert_eq!(run.code, 0, "{}", run.stderr);
    serde_json::from_str::<Value>(&run.stdout).unwrap()["rows"].as_array().unwrap().clone()
}

#[test]
fn has_a_verified_row_for_each_domain_and_method() {
    let rows = rows("fib:9 -m auto,decomposition -d exact,f64,min-plus --points 50 --threads 2");
    let names = rows.iter().map(|row| format!("{} {}", row["domain"], row["method"]));
    let expected = ["exact", "f64", "min-plus"]
        .map(|domain| ["auto", "decomposition"].map(|method| format!("{domain:?} {method:?}")));
    assert_eq!(names.collect::<Vec<_>>(), expected.concat());
    for row in &rows {
        assert!(row["input"] == "fib:9" && row["points"] == 50 && row["threads"] == 2, "{row}");
        assert_eq!(row["verified"], true);
        assert!(["setup_ms", "ns_per_point"].iter().all(|key| row[key].as_f64() > Some(0.0)));
    }
    assert_eq!(rows[0]["operations"], 3 * 9 - 7);
    assert!(rows.chunks(2).all(|pair| pair.iter().any(|row| row["ratio"] == 1.0)));
}

#[test]
fn leaves_out_a_default_method_that_is_huge_and_says_so() {
    let run = bench("grid:14x14 --domain bool");
    assert_eq!(run.code, 0, "{}", run.stderr);
    assert!(run.stdout.contains("auto (sweep)") && run.stdout.contains("dfs"));
    assert!(!run.stdout.contains("paths") && run.stderr.contains("--method paths"));
}

#[test]
fn compares_forms_and_says_no_if_they_differ() {
    let forms = rows("a*x^2+b*x (a*x+b)*x --domain exact --random=rational");
    assert_eq!([&forms[0]["operations"], &forms[1]["operations"]], [4, 3]);
    let run = bench("a*(b+c) a*b+c --domain f64");
    assert!(run.code == 1 && run.stderr.contains("different values"), "{}", run.stderr);
}

#[test]
fn refuses_what_it_cannot_time() {
    let cases = [
        ("x-y --domain bool", 2, "no subtraction"),
        ("1/(x-x) --domain f64", 2, "division by zero"),
        ("fib:9 --points 0", 2, "--points"),
        ("fib:999 --domain f64 --points 1000000000", 3, "GiB"),
    ];
    for (arguments, code, cause) in cases {
        let run = bench(arguments);
        assert!(run.code == code && run.stderr.contains(cause), "{arguments}: {}", run.stderr);
    }
}

#[test]
fn times_a_program_with_calls_where_it_has_values() {
    let forms = rows("s=log(x-5)*y;c=sin(2*y) c=2*sin(y)*cos(y);s=y*log(x-5) --points 40");
    assert!(forms.len() == 2 && forms.iter().all(|row| row["domain"] == "f64"));
    assert!(forms.iter().all(|row| row["verified"] == true && row["backend"].is_string()));
    assert_eq!(bench("[x,sin(x)] [x,cos(x)] --points 8").code, 1);
    assert_eq!(rows("[abs(x-y),x*y] -d exact")[0]["verified"], true);
}

#[test]
fn has_a_row_for_each_back_end() {
    if bench("x --backend native --points 8").stderr.contains("no native back end") {
        return;
    }
    let rows = rows("x*y+y --backend native,tape --fuse --points 40");
    let keys =
        Vec::from_iter(rows.iter().map(|row| format!("{} {}", row["backend"], row["verified"])));
    assert_eq!(keys, ["\"native\" true", "\"tape\" true"]);
}
