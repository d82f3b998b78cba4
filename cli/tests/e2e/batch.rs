use serde_json::json;

use crate::contract::RECORDS;
use crate::support::Project;

const RESULTS: &str = "result_gid,result_label,result_lat,result_lon,result_confidence,result_match_type,\
                       result_probability";
const CUSTOMERS: &str = "Name,Address,City,Ref\n\
                         Ann,Annankatu 12,Helsinki,007\n\
                         Bob,9000 Alder Street,Portland,2\n\
                         ,,,\n\
                         Cy,Zqxvw,,4\n";

fn project() -> Project {
    let project = Project::talkative();
    project.import(RECORDS);
    project
}

#[test]
fn every_row_comes_back_in_order_from_the_command_and_the_route_alike() {
    let project = project();
    project.write("in.csv", CUSTOMERS);
    let run = project.run(&["batch", "in.csv"]);
    let lines: Vec<_> = run.stdout.lines().collect();
    assert_eq!(lines[0], format!("Name,Address,City,Ref,{RESULTS}"));
    let found = r#"register:address:a1,"Annankatu 12, Helsinki, Finland",60.1672,24.939,1,exact"#;
    assert!(lines[1].starts_with(&format!("Ann,Annankatu 12,Helsinki,007,{found},0.9")), "{}", lines[1]);
    assert!(lines[2].starts_with("Bob,") && lines[2].contains(",fallback,0."), "{}", lines[2]);
    assert_eq!(lines[3..], [",,,,,,,,,,", "Cy,Zqxvw,,4,,,,,,,"]);
    assert!(run.stderr.contains("4 rows: 1 exact, 1 approximate, 2 missed"), "{}", run.stderr);

    let server = project.serve(&[]);
    let reply = server.post("/v1/batch", CUSTOMERS);
    assert_eq!((&reply.text, reply.header("x-batch-missed")), (&run.stdout, "2"));
    let reply = server.post("/v1/batch?format=json", CUSTOMERS).json();
    assert_eq!(
        (&reply["columns"][4], &reply["rows"][0][4]),
        (&json!("result_gid"), &json!("register:address:a1"))
    );
    assert_eq!(
        reply["summary"],
        json!({"exact": 1, "approximate": 1, "missed": 2, "warnings": [], "doubtful": 1})
    );

    project.write("again.csv", &run.stdout);
    assert_eq!(project.run(&["batch", "again.csv"]).stdout, run.stdout);
}

#[test]
fn order_holds_over_many_rows() {
    let project = project();
    let rows: String =
        (0..5000).map(|n| format!("{n},{}\n", if n % 50 == 0 { "Lyhty" } else { "" })).collect();
    project.write("in.csv", format!("n,what\n{rows}"));
    let output = project.run(&["batch", "in.csv", "--columns", "what"]).stdout;
    assert_eq!(output.lines().count(), 5001);
    for (n, line) in output.lines().skip(1).enumerate() {
        assert!(
            line.starts_with(&format!("{n},")) && line.contains("guide:venue:Ab1") == (n % 50 == 0),
            "{line}"
        );
    }
}

#[test]
fn reverse_keeps_the_separator_and_names_a_bad_row() {
    let project = project();
    project.write("in.csv", b"Stra\xdfe;Latitude;Longitude\na;60,1672;24,939\nb;north;1\nc;0;0;extra\n");
    let run = project.run(&["batch", "in.csv", "--reverse", "--layers", "address"]);
    let lines: Vec<_> = run.stdout.lines().collect();
    assert!(lines[0].starts_with("Straße;Latitude;Longitude;result_gid;"), "{}", lines[0]);
    assert!(lines[1].starts_with("a;60,1672;24,939;register:address:a1;"), "{}", lines[1]);
    assert_eq!(lines[2..], ["b;north;1;;;;;;;", "c;0;0;;;;;;;;extra"]);
    assert!(run.stderr.contains(r#"in.csv: line 3: "north 1" is not a latitude"#), "{}", run.stderr);
}

#[test]
fn scores_are_those_of_the_rows_point_or_of_its_result() {
    let project = Project::new();
    project.import("id,source,name,category,lat,lon\n1,csv,Luna,restaurant,50,8\n");
    let eating = |table: &str| {
        project.write("in.csv", table);
        let output = project.run(&["batch", "in.csv", "--scores"]).stdout;
        let rows: Vec<Vec<_>> = output.lines().map(|line| line.split(',').collect()).collect();
        assert!(rows.iter().all(|row| row.len() == rows[0].len()), "{output}");
        let column = rows[0].iter().position(|&name| name == "score_eating_200").unwrap();
        rows[1..].iter().map(|row| row[column].parse::<u8>().ok()).collect::<Vec<_>>()
    };
    let of_points = eating("name,lat,lon\nA,50,8\nLuna,10,10\nC,,\n");
    assert!(matches!(of_points[..], [Some(1..), Some(0), None]), "{of_points:?}");
    assert_eq!(eating("name\nLuna\nZqxvw\n"), [of_points[0], None]);
}

#[test]
fn line_breaks_in_a_cell_come_back_as_they_were() {
    let project = project();
    for note in ["a\r\nb", "a\nb\n", "\na\r\n\r\n", "a\rb"] {
        project.write("in.csv", format!("address,note\r\nLyhty,\"{note}\"\r\n"));
        let output = project.run(&["batch", "in.csv"]).stdout;
        assert!(output.contains(&format!("\nLyhty,\"{note}\",guide:")), "{output:?}");
    }
}

#[test]
fn no_cell_becomes_a_formula() {
    let project = Project::new();
    project.import("id,name,lat,lon\n1,=Mill,-50,-8\n");
    project.write("in.csv", "name,@note\nMill,=1+1\n");
    let output = project.run(&["batch", "in.csv"]).stdout;
    let start = format!("name,'@note,{RESULTS}\nMill,'=1+1,csv:venue:1,'=Mill,-50,-8,1,exact,0.");
    assert!(output.starts_with(&start), "{output}");
}

#[test]
fn a_table_that_cannot_be_used_is_refused_with_the_cause() {
    let project = project();
    project.write("in.csv", "a,b\n1,2\n");
    assert!(project.fail(&["batch", "in.csv"]).stderr.contains("the header, has a, b"));
    project.write("bare.txt", "Annankatu 12\nLyhty\n");
    assert!(project.run(&["batch", "bare.txt"]).stderr.contains("the first line is taken as the header"));
    assert!(project.fail(&["batch", "absent.csv"]).stderr.contains("absent.csv"));
    let server = project.serve(&[]);
    let too_many = format!("address\n{}", "x\n".repeat(10_001));
    for (query, body, status, cause) in [
        ("", "", 400, "empty"),
        ("columns=c", "a,b\n1,2\n", 400, "no column"),
        ("colums=a", "a,b\n1,2\n", 400, "unknown parameter 'colums'"),
        ("layers=lake", "address\nx\n", 400, "invalid layers"),
        ("", "name,addressAnn,Annankatu 12", 400, "use --data-binary"),
        ("", &too_many, 413, "at most 10000 rows"),
    ] {
        let reply = server.post(&format!("/v1/batch?{query}"), body);
        assert!(reply.status == status && reply.text.contains(cause), "{query}: {}", reply.text);
    }
    let reply = server.get("/v1/batch");
    assert_eq!((reply.status, reply.header("allow")), (405, "POST"));
}

crate::support::node::also_on_a_node!(
    every_row_comes_back_in_order_from_the_command_and_the_route_alike,
    reverse_keeps_the_separator_and_names_a_bad_row,
);
