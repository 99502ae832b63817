//! A table gives the numbers that it holds, or is refused with the line and the remedy.

use crate::samples::{as_npy, random_walk};
use crate::support::{Folder, measured};

/// Eighths from about 990 to 1010, so that some have thousands to group and some no fraction.
fn series(count: usize) -> Vec<f64> {
    random_walk(count).into_iter().map(|step| 1000.0 + f64::from(step) / 8.0).collect()
}

fn table(title: &str, values: &[f64], row: impl Fn(usize, f64) -> String) -> String {
    values.iter().enumerate().fold(title.into(), |text, (index, &value)| text + &row(index, value))
}

fn comma(value: f64) -> String {
    value.to_string().replace('.', ",")
}

#[test]
fn our_own_tables_measure_as_our_arrays_do() {
    let folder = Folder::new();
    for size in ["500", "500x1", "40x32"] {
        let [table, array] = ["a.csv", "a.npy"].map(|name| {
            folder.run(&["render", "smoke", "--size", size, "--step", "0.3", "--f64", "-o", name]);
            measured(&folder.read(name), &[])
        });
        assert_eq!(table, array, "{size}");
    }
}

#[test]
fn a_column_is_read_however_it_was_saved() {
    let values = series(600);
    let expected = measured(&as_npy("(600,)", values.iter().copied()), &[]);
    let plain = table("höhe\n", &values, |_, value| format!("{value}\n"));
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{plain}").encode_utf16().flat_map(order).collect()
    };
    let grouped = |value: f64, group: &str, mark: &str| {
        let text = format!("{value:.4}").replace('.', mark);
        if value < 1000.0 { text } else { format!("1{group}{}", &text[1..]) }
    };
    let texts = [
        format!("\u{feff}{plain}"),
        plain.replace('\n', "\r\n"),
        plain.replace('\n', "\r"),
        plain.replace('\n', ",,\n\n") + "\x1a",
        table("", &values, |_, value| comma(value) + "\n"),
        table("Run 5, 2024\n\nlevel\n", &values, |_, value| format!("\"{}\"\n", comma(value))),
        table("t;level\n", &values, |at, value| {
            format!("{};{}\n", comma(at as f64 / 4.0), comma(value))
        }),
        table("sep=;\n", &values, |_, value| format!("{};\n", grouped(value, ".", ","))),
        table("", &values, |_, value| format!("\"{}\"\n", grouped(value, ",", "."))),
        table("", &values, |_, value| grouped(value, "\u{a0}", ",") + "\n"),
        table("x,t\n", &values, |at, value| format!("{value:?},{at}\n")),
        table(",0\n", &values, |at, value| format!("{at},{value}\n")),
        table("# t  x\n", &values, |at, value| {
            format!("  {at:.3e}   {value:e}\n").replace("  5.990e2", "599")
        }),
        table("when\tx\n", &values, |at, value| format!("2024-01-01 10:{at}\t{value}\n")),
        table("x,remark\n", &values, |at, value| {
            format!("{value:?}{}\n", if at % 7 == 0 { ",odd" } else { "" })
        }),
    ];
    let encoded: [Vec<u8>; 3] = [
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        plain.chars().map(|it| it as u8).collect(),
    ];
    for file in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert!(measured(&file, &[]) == expected, "{:.80}", String::from_utf8_lossy(&file));
    }
    for (titles, name) in
        [("# t level y\n", "level"), ("\"level\" \"y\"\n", "level"), ("\"\" 0 1\n", "0")]
    {
        let text = table(titles, &values, |at, value| format!("{at} {value} 7\n")) + "# end\n";
        assert_eq!(measured(text.as_bytes(), &["--column", name]), expected, "{titles}");
    }
    let pairs = as_npy("(600, 2)", values.iter().flat_map(|&value| [7.0, value]));
    assert_eq!(measured(&pairs, &["--column", "1"]), expected);
    let several = table("a,Level,c\n", &values, |at, value| format!("{},{value},7\n", at % 5));
    for column in ["1", "level"] {
        assert_eq!(measured(several.as_bytes(), &["--column", column]), expected);
    }
}

#[test]
fn a_plane_is_read_with_or_without_its_labels() {
    let values = series(400);
    let expected = measured(&as_npy("(20, 20)", values.iter().copied()), &[]);
    let names = (0..20).map(|name| name.to_string()).collect::<Vec<_>>().join(",") + "\n";
    let cell = |text: String, at: usize, mark: char| {
        format!("{text}{}", if at % 20 == 19 { '\n' } else { mark })
    };
    let indexed = |at: usize, value: f64| {
        cell(
            if at.is_multiple_of(20) { format!("{},{value}", at / 20) } else { value.to_string() },
            at,
            ',',
        )
    };
    for text in [
        table("", &values, |at, value| cell(format!("{value:e}"), at, ' ')),
        table("Heights;;\n", &values, |at, value| cell(comma(value), at, ';')),
        table(&names, &values, |at, value| cell(value.to_string(), at, ',')),
        table(&format!(",{names}"), &values, indexed),
    ] {
        assert!(measured(text.as_bytes(), &[]) == expected, "{text:.120}");
    }
}

#[test]
fn a_table_that_is_faulty_or_ambiguous_is_refused_with_the_line_and_the_remedy() {
    let (folder, values) = (Folder::new(), series(600));
    let with_line_500 = |line: &str| {
        table(
            "",
            &values,
            |at, value| if at == 499 { format!("{line}\n") } else { format!("{value:?}\n") },
        )
    };
    let two_or_one = table("", &values, |at, _| format!("{},{}\n", at % 7 + 1, at % 9 + 1));
    for (text, cause) in [
        ("just words\nand more".into(), "no rows of numbers"),
        (
            table("t,v\n", &values, |at, value| format!("{at},{value}%\n")),
            "line 2: column 1 \"v\" is \"1000",
        ),
        (
            table(",v\n", &values, |at, value| {
                if at < 99 { format!("{at},{value:?}\n") } else { format!("{at},\n") }
            }),
            "line 2: column 1 \"v\" has a number, unlike in the last rows",
        ),
        (
            table("day,v\n2023-12-31,\n", &values, |_, value| format!("2024-01-01,{value:?}\n")),
            "line 2: column 1 \"v\" has no value",
        ),
        (
            table("day,level\n1,\n", &counts(99), |at, value| format!("{},{value:.3}\n", at + 2)),
            "line 2: column 1 \"level\" has no value",
        ),
        (
            table("x,t\nn/a,0\n", &values, |at, value| format!("{value:?},{}\n", at + 1)),
            "line 2: column 0",
        ),
        (format!("level\n(2.5)\n{}", with_line_500("7.5")), "line 2: column 0"),
        (
            format!("n/a,{0}5\n", "1,2,".repeat(9))
                + &format!("3,{0}5\n", "1,2,".repeat(9)).repeat(20),
            "line 1: column 0",
        ),
        (format!("{0},{0}5\n", "1,2,".repeat(9)).repeat(20), "it is no plane"),
        ("time,level\n".into(), "no rows of numbers"),
        (
            table("t,x\n0,n/a\n", &values, |at, value| format!("{},{value:?}\n", at + 1)),
            "line 2: column 1",
        ),
        (with_line_500("n/a"), "line 500: column 0 is \"n/a\""),
        (with_line_500("inf"), "line 500: column 0 is \"inf\""),
        (
            with_line_500("2,5"),
            "line 500: column 0 is \"2,5\", but must be a finite number with a decimal point",
        ),
        (
            table("", &values, |at, value| {
                format!("{value:?}{}\n", if at == 9 { "" } else { ";1.5" })
            }),
            "line 10: column 1 has no value",
        ),
        (table("x,y\n", &values, |_, value| format!("{value:?},1.5\n")), "one of 0 \"x\", 1 \"y\""),
        (two_or_one.clone(), "give --separator comma or --separator none"),
        (
            table("", &values, |at, _| format!("\"1,{:03}\"\n", at % 11)),
            "may start a fraction or group thousands",
        ),
        (
            format!("{0}{0}1,2\n{0}{0}{0}", "1,2,".repeat(10) + "5\n"),
            "line 3: column 2 has no value",
        ),
    ] {
        folder.write("a.csv", text);
        folder.refuses(&["spectrum", "a.csv"], cause);
    }
    let as_one =
        as_npy("(600,)", (0..600).map(|at| f64::from(10 * (at % 7 + 1) + at % 9 + 1) / 10.0));
    assert_eq!(measured(two_or_one.as_bytes(), &["--decimal", "comma"]), measured(&as_one, &[]));
}

#[test]
fn blank_rows_among_the_samples_draw_a_warning() {
    let folder = Folder::new();
    folder.write(
        "a.csv",
        table(
            "",
            &series(99),
            |at, value| if at == 50 { "\n".into() } else { format!("{value}\n") },
        ),
    );
    assert!(folder.remarks(&["spectrum", "a.csv"]).contains("missing samples (gaps: 1)"));
}

/// Checks that the table measures as an array of this shape does.
#[track_caller]
fn assert_reads(text: &str, options: &[&str], shape: &str, values: &[f64]) {
    let expected = measured(&as_npy(shape, values.iter().copied()), &[]);
    assert!(measured(text.as_bytes(), options) == expected, "{text:.80}");
}

#[track_caller]
fn assert_refused(text: &str, options: &[&str], cause: &str) {
    let folder = Folder::new();
    folder.write("a.csv", text);
    folder.refuses(&[&["spectrum", "a.csv"], options].concat(), cause);
}

/// Whole numbers of three digits, which could pass for a group of thousands or for a fraction.
fn counts(count: usize) -> Vec<f64> {
    random_walk(count).into_iter().map(|step| f64::from(500 + step)).collect()
}

#[test]
fn a_separator_is_not_taken_for_part_of_a_number() {
    let values = counts(512);
    for title in ["", "A day's record, uncut\n"] {
        let cell = |at, value| format!("{value}{}", if at % 32 == 31 { '\n' } else { ' ' });
        assert_reads(&table(title, &values, cell), &[], "(16, 32)", &values);
    }
    for text in [
        table("day level\n", &values, |at, value| format!("{} {value:.3}\n", at + 1)),
        table("", &values, |at, value| format!("{} {value:.3}\n", at + 1)),
        table("sample,adc\n", &values, |at, value| format!("{at},{value:04}\n")),
        table("Readings\n", &values, |at, value| format!("{at},{value:04}\n")),
        table("", &values, |at, value| format!("{at},5 {value},0\n")),
        table("", &values, |at, value| format!("{at}, {value:?}, Site 3\n")),
        table("", &values, |at, value| format!("Smith, {at};{value},0\n")),
        table("", &values, |at, value| format!("{at}.0  {value}\tok\n")),
        table("level\n", &values, |_, value| format!("{value},0\n")),
    ] {
        assert_reads(&text, &[], "(512,)", &values);
    }
    let small: Vec<f64> = values.iter().map(|value| (value - 500.0) / 4.0).collect();
    let signed = table("", &small, |_, value| format!("{value:.2}\n").replace('.', ","));
    assert_reads(&signed, &[], "(512,)", &small);
    let fused = table("", &values, |at, value| format!("{} {value}\n", at % 7 + 1));
    assert_refused(&fused, &[], "give --separator space or --separator none");
    assert_reads(&fused, &["--separator", "space", "--column", "1"], "(512,)", &values);
    let thousands = table("t\tv\n", &values, |at, value| match value as i32 + 500 {
        level @ 1000.. => format!("{at}\t1.{:03}\n", level - 1000),
        level => format!("{at}\t{level}\n"),
    });
    assert_refused(&thousands, &[], "may start a fraction or group thousands");
    let levels: Vec<f64> = values.iter().map(|value| value + 500.0).collect();
    assert_reads(&thousands, &["--decimal", "comma"], "(512,)", &levels);
}

#[test]
fn rows_that_are_no_data_never_become_samples() {
    let values: Vec<f64> = series(100).iter().map(|value| value + 1000.0).collect();
    let rows = table("", &values, |at, value| format!("{at},{value:?}\n"));
    for text in [
        format!("Record length,100\nSample rate,1000000\n{rows}"),
        format!("Model,X\nGain,2\n\"time\nin s\",level\n{rows}"),
        rows.replace("\n50,", "\n#50,9999\n%49,0\n50,"),
    ] {
        assert_reads(&text, &[], "(100,)", &values);
    }
    let sized = format!("100\n{rows}");
    assert_refused(&sized, &[], "if that row is a title, give --skip 1");
    assert_reads(&sized, &["--skip", "1"], "(100,)", &values);

    let dated = table("", &values, |at, value| format!("{at} May,{value:?}\n"));
    for (rows, end) in [(&rows, "Total,5.5\nMean,1.5\n"), (&rows, ",5.5\n"), (&dated, "Sum,5.5\n")]
    {
        assert_refused(&format!("{rows}{end}"), &["--column", "1"], "line 101: it starts unlike");
    }
    for (from, to, cause) in [
        ("\n50,", "\n#N/A,", "line 51: column 0 is \"#N/A\""),
        ("\n50,", "\n50,1,", "line 51: column 2 has a number"),
        ("\n50,", ",\"\n50,", "line 50: a quote is opened"),
    ] {
        assert_refused(&rows.replace(from, to), &[], cause);
    }
}

#[test]
fn a_name_finds_its_own_column_or_none() {
    let values = series(100);
    let rows = table("", &values, |at, value| format!("{at},{},{value:?}\n", at % 5));
    for (titles, name) in
        [("t,x,T\n", "T"), ("time,Ux,Uz\ns,m/s,m/s\n", "uz"), ("t,x,höhe\r", "Höhe")]
    {
        assert_reads(&format!("{titles}{rows}"), &["--column", name], "(100,)", &values);
    }
    for (text, name) in [
        (format!("# time (s) x y\n{}", rows.replace(',', " ")), "x"),
        (format!("t,x,x\n{rows}"), "x"),
        (format!("t,x\n{rows}"), "x"),
    ] {
        assert_refused(&text, &["--column", name], "no single column of numbers \"x\"");
    }
}

#[test]
fn times_are_never_measured_unasked_and_must_be_even() {
    let values = series(600);
    for text in [
        table("t,v\n", &values, |at, _| format!("{at},\n")),
        table("t,v\n", &values, |at, _| format!("{},n/a\n", 2 * at + at % 2)),
        table("", &values, |at, _| format!("{}\n", 600 - at)),
    ] {
        assert_refused(&text, &[], "it has no data");
    }
    // Every hour from the end of February in a leap year. The clocks go forward on the way.
    let date = |hour: usize| {
        let (hour, zone) = if hour < 99 { (hour, 1) } else { (hour + 1, 2) };
        let (month, day) = if hour < 48 { (2, 28 + hour / 24) } else { (3, hour / 24 - 1) };
        format!("2024-{month:02}-{day:02} {:02}:00:00+0{zone}:00", hour % 24)
    };
    let month = |at: usize| format!("{}{:02}01", 1990 + at / 12, at % 12 + 1);
    for time in [&date as &dyn Fn(usize) -> String, &month, &|at| format!("{:.1}", at as f64 / 3.0)]
    {
        let with_gap = |gap: usize| {
            table("t,v\n", &values, |at, value| {
                format!("{},{value:?}\n", time(at + usize::from(at >= gap)))
            })
        };
        assert_reads(&with_gap(600), &[], "(600,)", &values);
        assert_refused(&with_gap(500), &[], "line 502: column 0 \"t\" steps by");
        assert_refused(&with_gap(500), &["--column", "v"], "line 502");
        assert_reads(&with_gap(500), &["--ignore-times"], "(600,)", &values);
    }
}

#[test]
fn a_code_page_may_group_thousands() {
    let values = series(100);
    let text = table("höhe;t\n", &values, |at, value| format!("{};{at}\n", comma(value + 1000.0)));
    let grouped = text.replace("\n1", "\n1\u{a0}").replace("\n2", "\n2\u{a0}");
    let bytes: Vec<u8> = grouped.chars().map(|letter| letter as u8).collect();
    assert!(measured(&bytes, &["--column", "höhe"]) == measured(text.as_bytes(), &[]));
}

#[test]
fn a_gap_is_seen_in_any_column_and_any_way_of_writing_times() {
    let values = series(600);
    // Hours from the 20th of January, and so into February.
    let parts = |at: usize| (1 + (19 + at / 24) / 31, 1 + (19 + at / 24) % 31, at % 24);
    let forms: [fn(usize, usize, usize) -> String; 9] = [
        |month, day, hour| format!("{day:02}.{month:02}.2024 {hour:02}:00"),
        |month, day, hour| format!("{month}/{day}/24 {hour}:00"),
        |month, day, hour| format!("2024/{month}/{day} {hour}:00"),
        |month, day, hour| format!("Oslo,2024-{month:02}-{day:02},{hour:02}:00"),
        |month, day, hour| format!("{day}-{}-2024 {hour}:00", ["Jan", "Feb"][month - 1]),
        |month, day, hour| {
            format!("{month}/{day}/2024 {}:00 {}", (hour + 11) % 12 + 1, ["AM", "PM"][hour / 12])
        },
        |_, _, hour| format!("{hour:02}:00:00"),
        |_, _, hour| hour.to_string(),
        |month, day, hour| format!("2024-{month}-{day},{hour}"),
    ];
    for form in forms {
        let with_gap = |gap: usize| {
            table("", &values, |at, value| {
                let (month, day, hour) = parts(at + usize::from(at >= gap));
                format!("{at},{},{value:?}\n", form(month, day, hour))
            })
        };
        assert_reads(&with_gap(600), &[], "(600,)", &values);
        let hours = with_gap(500)
            .lines()
            .map(|it| it.split_once(',').unwrap().1.to_owned() + "\n")
            .collect::<String>();
        assert_refused(&hours, &[], "line 501: column");
    }
    let day = |at: usize| format!("1/{}/{}", at % 12 + 1, 1950 + at / 12);
    let indexed =
        table("n,day,x\n", &values, |at, value| format!("{at},{},{value:?}\n", day(at + at / 500)));
    assert_refused(&indexed, &[], "line 502: column 1");
    let sites = table("day,site,x\n", &values, |at, value| {
        format!("{},{},{value:?}\n", day(at / 2), ["A", "B"][at % 2])
    });
    assert_refused(&sites, &[], "line 3: column 0 \"day\" steps by 0 s");

    let folder = Folder::new();
    folder.write("a.csv", table("t,x\n", &values, |at, value| format!("2024-W{at},{value:?}\n")));
    assert!(folder.remarks(&["spectrum", "a.csv"]).contains("gaps in it go unseen"));
}

#[test]
fn a_trend_or_a_month_is_not_taken_for_uneven_times() {
    let values = series(600);
    for text in [
        table("t,position,x\n", &values, |at, value| {
            format!("{at},{},{value:?}\n", 4 * at + at % 4)
        }),
        table("year,month,x\n", &values, |at, value| {
            format!("{},{},{value:?}\n", 1850 + at / 12, at % 12 + 1)
        }),
    ] {
        let text = text.replace("\n3,15,", "\n3,12,");
        assert_reads(&text, &["--column", "x"], "(600,)", &values);
    }
    let gapped =
        table("n,t,x\n", &values, |at, value| format!("{at},{},{value:?}\n", 5 * (at + at / 500)));
    assert_refused(&gapped, &["--column", "x"], "line 502: column 1");
}

#[test]
fn a_bare_total_or_a_mark_for_no_data_is_refused() {
    let values = series(400);
    let column = table("x\n", &values, |_, value| format!("{value:?}\n"));
    let sum: f64 = values.iter().sum();
    assert_refused(&format!("{column}\n1000.5\n"), &[], "line 403: it looks like a total");
    assert_refused(&format!("{column}{sum:?}\n"), &[], "line 402: it looks like a total");

    let grid = |hole: usize| {
        table("ncols 20\nnrows 20\nNODATA_value -9999\n", &values, |at, value| {
            let value = if at == hole { -9999.0 } else { value };
            format!("{value:.4}{}", if at % 20 == 19 { '\n' } else { ' ' })
        })
    };
    assert_reads(&grid(400), &[], "(20, 20)", &values);
    assert_refused(&grid(47), &[], "line 6: column 7 is marked as having no data");
}

#[test]
fn fortran_is_read_and_bad_data_is_not_called_a_title() {
    let values = series(100);
    let doubles =
        table("", &values, |at, value| format!(" {at} {value:.7e}\n").replace('e', "D+0"));
    assert_reads(&doubles, &[], "(100,)", &values);
    let folder = Folder::new();
    for start in ["t,x\n0,NaN\n1,5.5\n", "0,NaN\n1,NaN\n"] {
        folder.write(
            "a.csv",
            table(start, &values, |at, value| format!("{},{value:?}\n", at + 2)).replace(',', "\t"),
        );
        let refusal = folder.command(&["spectrum", "a.csv"]).output().unwrap().stderr;
        let refusal = String::from_utf8(refusal).unwrap();
        assert!(refusal.contains("\"NaN\"") && !refusal.contains("--skip"), "{refusal}");
    }
}
